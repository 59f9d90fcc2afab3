"""Sends orbit messages to nearpass, and prints the warnings and receipts they cause."""

import argparse
import json
import uuid
from pathlib import Path

import pika

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("url", help="amqp://USER:PASSWORD@HOST:PORT/VHOST")
parser.add_argument("files", nargs="+", type=Path)
parser.add_argument("--prefix", default="nearpass.", help="of the exchanges' names")
args = parser.parse_args()

with pika.BlockingConnection(pika.URLParameters(args.url)) as connection:
    channel = connection.channel()
    channel.confirm_delivery()
    # Listen before sending, so that no answer is missed.
    queue = channel.queue_declare("", exclusive=True).method.queue
    channel.queue_bind(queue, args.prefix + "out", "#")

    awaited = {str(uuid.uuid4()): file for file in args.files}
    for correlation_id, file in awaited.items():
        properties = pika.BasicProperties(
            correlation_id=correlation_id,
            delivery_mode=2,
            headers={"filename": file.name},
        )
        body = file.read_bytes()
        channel.basic_publish(args.prefix + "in", "orbit", body, properties, True)

    for method, properties, body in channel.consume(queue, auto_ack=True):
        if properties.correlation_id not in awaited:
            continue
        if method.routing_key.startswith("receipt."):
            receipt = json.loads(body)
            file = awaited.pop(properties.correlation_id)
            print(f"{file.name}: {receipt['status']}", receipt["reason"] or "")
        else:
            print(method.routing_key, "in event", properties.headers["event_id"])
        if not awaited:
            break
