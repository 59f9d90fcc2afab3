#!/usr/bin/env python3
"""Measures the daemon on a private RabbitMQ: rate, latency, catalogues, pages and a soak.

Needs pika, numpy, scipy and the reference data. Name parts to run only those.
Exits with 1 if a target is missed.
"""

import argparse
import json
import re
import statistics
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import normalise
import pika
from catalogues import CATALOGUE, grown_catalogue
from common import REFERENCE, ROOT, built

QUEUES = ["nearpass.in", "nearpass.cdm", "nearpass.notices"]
RATE_MESSAGES = 10_000
SOAK_MESSAGES = 100_000
LARGE_OBJECTS = 100_000
LEAST_RATIO = 0.5
MOST_LATENCY_S = 2.0
MOST_GROWTH = 1.25


@contextmanager
def server(kind: str) -> Iterator[str]:
    """The URL of a throw-away broker or database."""
    with tempfile.TemporaryDirectory() as folder:
        script = ROOT / "tests/servers"
        try:
            yield subprocess.check_output([script, "start", kind, folder], text=True)
        finally:
            subprocess.run([script, "stop", kind, folder], check=True)


class Bench:
    """A client of the broker, which starts the programs that it measures."""

    def __init__(self, url: str) -> None:
        self.url = url.strip()
        self.programs = {name: built(name) for name in ("nearpass", "relay")}
        connection = pika.BlockingConnection(pika.URLParameters(f"{self.url}?heartbeat=0"))
        self.channel = connection.channel()
        self.process: subprocess.Popen[bytes]
        files = sorted((REFERENCE / "cara/operational").iterdir())
        self.cdms = [file.read_text() for file in files]
        self.catalogue = CATALOGUE.read_text()
        with self.daemon() as folder:
            while b'"ready"' not in (folder / "log").read_bytes():
                time.sleep(0.1)

    @contextmanager
    def running(self, program: str, *arguments: str) -> Iterator[Path]:
        """Runs a program in a scratch folder, and empties the queues after it."""
        with tempfile.TemporaryDirectory() as folder, open(f"{folder}/log", "w") as log:
            command = [self.programs[program], *arguments]
            with subprocess.Popen(command, cwd=folder, stderr=log) as self.process:
                try:
                    yield Path(folder)
                finally:
                    self.process.terminate()
        for queue in QUEUES:
            self.channel.queue_purge(queue)

    @contextmanager
    def daemon(self, *options: str) -> Iterator[Path]:
        """Runs the daemon on the day of the catalogue."""
        clock = f"--now {normalise.START:%Y-%m-%dT%H:%M:%S} --volume sphere:5km".split()
        with self.running("nearpass", "run", "--amqp", self.url, *clock, *options) as folder:
            yield folder

    def send(self, body: str) -> None:
        """Publishes an input."""
        persistent = pika.BasicProperties(delivery_mode=2)
        self.channel.basic_publish("nearpass.in", "bench", body, persistent)

    def send_cdms(self, numbers: range) -> None:
        """Publishes the real CDMs in turn, each under a new id."""
        for number in numbers:
            cdm = self.cdms[number % len(self.cdms)]
            self.send(re.sub(r"MESSAGE_ID.*", f"MESSAGE_ID = M{number}", cdm, count=1))

    def wait_for(self, queue: str, count: int) -> float:
        """The time at which a queue holds so many messages."""
        while self.channel.queue_declare(queue, passive=True).method.message_count < count:
            time.sleep(0.02)
        return time.perf_counter()

    def screen(self, body: str) -> tuple[float, int]:
        """The seconds from publishing orbits to their receipt, and the approaches."""
        started = time.perf_counter()
        self.send(body)
        for method, _, notice in self.channel.consume("nearpass.notices", auto_ack=True):
            if method.routing_key.startswith("receipt."):
                seconds = time.perf_counter() - started
                self.channel.cancel()
                return seconds, json.loads(notice)["screening"]["approaches"]
        raise ConnectionError("the broker ended the subscription")

    def memory_mb(self, field: str) -> float:
        """The running program's resident memory: VmRSS now, or VmHWM at the peak."""
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(status.split(f"{field}:")[1].split()[0]) / 1e3


def revised(ephemeris: str, version: int) -> str:
    """The same ephemeris, created so many seconds into the day before."""
    created = f"2024-10-31T{version // 3600:02}:{version // 60 % 60:02}:{version % 60:02}"
    return re.sub(r"CREATION_DATE.*", f"CREATION_DATE = {created}", ephemeris, count=1)


def ephemeris(rows: int) -> str:
    """A low orbit among the Starlink shells, with a row and a covariance each minute."""
    states, factors = normalise.fly(1 + rows // normalise.ROWS_A_DAY)
    return normalise.ephemeris(states[:rows], factors[:rows])


def rate(bench: Bench) -> bool:
    """Empties a full queue: by a bare loop, and by the daemon on each store."""
    with server("database") as database:
        runs = {
            "bare loop": bench.running("relay", bench.url, *QUEUES[:2]),
            "SQLite": bench.daemon(),
            "PostgreSQL": bench.daemon("--store", database.strip()),
        }
        rates: list[float] = []
        for name, run in runs.items():
            bench.send_cdms(range(RATE_MESSAGES))
            started = bench.wait_for("nearpass.in", RATE_MESSAGES)
            with run:
                seconds = bench.wait_for("nearpass.cdm", RATE_MESSAGES) - started
            rates.append(RATE_MESSAGES / seconds)
            print(f"{name:10} {rates[-1]:5.0f} CDMs/s, {rates[-1] / rates[0]:.2f} of the loop")
    return rates[1] >= LEAST_RATIO * rates[0]


def latency(bench: Bench, objects: str | None = None) -> bool:
    """Screens new 7-day ephemerides against the whole catalogue, or other objects."""
    week = ephemeris(7 * normalise.ROWS_A_DAY + 1)
    with bench.daemon("--primary", "2026-900A"):
        bench.screen(objects or bench.catalogue)
        runs = [bench.screen(revised(week, version)) for version in range(5)]
        peak = bench.memory_mb("VmHWM")
    seconds = statistics.median(seconds for seconds, _ in runs)
    print(f"7-day ephemeris: {runs[0][1]} CDMs in {seconds:.2f} s, peak {peak:.0f} MB")
    return seconds <= MOST_LATENCY_S


def catalogue(bench: Bench, objects: str | None = None) -> bool:
    """Screens the catalogue, or other objects, all against all for a day."""
    with bench.daemon("--days", "1") as folder:
        seconds, approaches = bench.screen(objects or bench.catalogue)
        peak = bench.memory_mb("VmHWM")
        stored = (folder / "nearpass-data/store.sqlite").stat().st_size / 1e6
    print(f"A day, all against all: {approaches} CDMs in {seconds:.1f} s,", end=" ")
    print(f"peak {peak:.0f} MB, store {stored:.0f} MB")
    return True


def large(bench: Bench) -> bool:
    """Does both of those again with the catalogue grown to 100,000 objects."""
    objects = grown_catalogue(LARGE_OBJECTS)
    print(f"With {LARGE_OBJECTS:,} objects:")
    return all([latency(bench, objects), catalogue(bench, objects)])


def pages(bench: Bench) -> bool:
    """Serves lists from a store of the catalogue's approaches over four days."""
    with bench.daemon("--days", "4", "--listen", "127.0.0.1:0") as folder:
        _, events = bench.screen(bench.catalogue)
        address = (folder / "log").read_text().split('"listen":"')[1].split('"')[0]
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        for path in ["/", "/?page=2000", "/?object=25544", "/api/events", "/outlook"]:
            started = time.perf_counter()
            direct.open(f"http://{address}{path}").read()
            print(f"{events} events, {path:15}{1e3 * (time.perf_counter() - started):5.0f} ms")
    return True


def soak(bench: Bench) -> bool:
    """Sends CDMs with an ephemeris after every 49, and watches the memory."""
    orbit, memory, tenth = ephemeris(30), [], SOAK_MESSAGES // 10
    with bench.daemon():
        for first in range(0, SOAK_MESSAGES, tenth):
            for number in range(first, first + tenth, 50):
                bench.send_cdms(range(number, number + 49))
                bench.send(revised(orbit, number // 50))
            bench.wait_for("nearpass.notices", tenth)
            memory.append(bench.memory_mb("VmRSS"))
            for queue in QUEUES[1:]:
                bench.channel.queue_purge(queue)
    print(f"MB after each {tenth:,} messages:", *(f"{mb:.0f}" for mb in memory))
    return memory[-1] <= MOST_GROWTH * memory[1]


PARTS: dict[str, Callable[[Bench], bool]] = {
    part.__name__: part for part in (rate, latency, catalogue, large, pages, soak)
}


def main() -> int:
    """Runs the parts."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=PARTS, help=", ".join(PARTS))
    args = parser.parse_args()
    with server("broker") as url:
        bench = Bench(url)
        met = [PARTS[part](bench) for part in args.parts]
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
