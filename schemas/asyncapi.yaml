asyncapi: 3.0.0
info:
  title: nearpass
  version: 0.1.0
  description: >-
    CCSDS orbit messages in, Conjunction Data Messages out. The names are the defaults. Delivery
    is at least once, and every copy of a message has the same message id.
servers:
  broker:
    host: localhost:5672
    protocol: amqp
    protocolVersion: 0-9-1

channels:
  inputs:
    address: null
    description: Any routing key. The queue nearpass.in is bound to "#".
    messages:
      input: {$ref: "#/components/messages/input"}
    bindings:
      amqp: {is: routingKey, exchange: {name: nearpass.in, type: topic, durable: true}}
  cdms:
    address: cdm.{verdict}.{object1}.{object2}
    description: The queue nearpass.cdm is bound to "cdm.#".
    parameters:
      verdict: {enum: [act, watch, clear, unknown]}
      object1: {$ref: "#/components/parameters/object"}
      object2: {$ref: "#/components/parameters/object"}
    messages:
      cdm: {$ref: "#/components/messages/cdm"}
    bindings: {$ref: "#/components/channelBindings/out"}
  events:
    address: event.{status}.{object1}.{object2}
    description: The queue nearpass.notices is bound to "event.#".
    parameters:
      status: {enum: [cleared, not_screened, merged]}
      object1: {$ref: "#/components/parameters/object"}
      object2: {$ref: "#/components/parameters/object"}
    messages:
      notice: {$ref: "#/components/messages/notice"}
    bindings: {$ref: "#/components/channelBindings/out"}
  receipts:
    address: receipt.{status}
    description: The queue nearpass.notices is bound to "receipt.#".
    parameters:
      status: {enum: [accepted, rejected]}
    messages:
      receipt: {$ref: "#/components/messages/receipt"}
    bindings: {$ref: "#/components/channelBindings/out"}
  runs:
    address: run.finished
    description: No queue is bound to it by default.
    messages:
      run: {$ref: "#/components/messages/run"}
    bindings: {$ref: "#/components/channelBindings/out"}
  rejected:
    address: nearpass.rejected
    messages:
      rejected: {$ref: "#/components/messages/rejected"}
    bindings:
      amqp: {is: queue, queue: {name: nearpass.rejected, durable: true}}
  validate:
    address: nearpass.validate
    messages:
      input: {$ref: "#/components/messages/input"}
    bindings:
      amqp: {is: queue, queue: {name: nearpass.validate, durable: true}}
  replies:
    address: null
    description: The queue in the question's reply_to. The type property says what a reply is.
    messages:
      cdm: {$ref: "#/components/messages/cdm"}
      receipt: {$ref: "#/components/messages/receipt"}
      validation: {$ref: "#/components/messages/validation"}

operations:
  takeInput: {action: receive, channel: {$ref: "#/channels/inputs"}}
  answerWhatIf:
    action: receive
    description: An input with the header what-if. Its CDMs come first, and its receipt last.
    channel: {$ref: "#/channels/inputs"}
    reply:
      channel: {$ref: "#/channels/replies"}
      messages:
        - $ref: "#/channels/replies/messages/cdm"
        - $ref: "#/channels/replies/messages/receipt"
  validate:
    action: receive
    channel: {$ref: "#/channels/validate"}
    reply:
      channel: {$ref: "#/channels/replies"}
      messages:
        - $ref: "#/channels/replies/messages/validation"
  warn: {action: send, channel: {$ref: "#/channels/cdms"}}
  endEvent: {action: send, channel: {$ref: "#/channels/events"}}
  giveReceipt: {action: send, channel: {$ref: "#/channels/receipts"}}
  announceRun: {action: send, channel: {$ref: "#/channels/runs"}}
  reject: {action: send, channel: {$ref: "#/channels/rejected"}}

components:
  parameters:
    object:
      description: The catalogue number where known. All but letters, digits and "-" becomes "_".
  channelBindings:
    out:
      amqp: {is: routingKey, exchange: {name: nearpass.out, type: topic, durable: true}}
  schemas:
    eventHeaders:
      type: object
      properties:
        event_id: {type: string, description: The same through every update of a conjunction.}
        revision: {type: integer, description: "Within an event, the highest prevails."}
  messages:
    input:
      summary: An OEM, OPM, OMM, TLE, catalogue or CDM, in any encoding, and gzipped or not.
      contentType: application/octet-stream
      headers:
        type: object
        properties:
          filename: {type: string, description: What only a file's name says.}
          what-if: {type: boolean, description: "Answer on reply_to, and keep nothing."}
      payload: {type: string, format: binary}
    cdm:
      summary: A CCSDS CDM 1.0 in KVN or, if so configured, XML. Its message id is its MESSAGE_ID.
      contentType: text/plain
      headers: {$ref: "#/components/schemas/eventHeaders"}
      payload: {type: string}
    notice:
      summary: An event's latest CDM no longer stands.
      contentType: application/json
      headers: {$ref: "#/components/schemas/eventHeaders"}
      payload: {$ref: event-notice.schema.json}
    receipt:
      summary: What became of an input, under its correlation id.
      contentType: application/json
      payload: {$ref: receipt.schema.json}
    run:
      summary: A screening of all against all has ended.
      contentType: application/json
      payload: {$ref: run.schema.json}
    validation:
      summary: The diagnostics of a message.
      contentType: application/json
      payload: {$ref: validation.schema.json}
    rejected:
      summary: A refused body, untouched, under its correlation id.
      contentType: application/octet-stream
      headers:
        type: object
        properties:
          reason: {type: string}
          line: {type: integer}
          diagnostics: {type: string, description: "The first 20, as a JSON array."}
          filename: {type: string}
      payload: {type: string, format: binary}
