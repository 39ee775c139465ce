asyncapi: 3.0.0
info:
  title: Survival
  version: 1.0.0
  description: The messages that Survival takes from Kafka, and the alerts that it sends. Delivery is at least once. Fields may be added.
  license: { name: MIT }
defaultContentType: application/json

servers:
  kafka: { host: "localhost:9092", protocol: kafka }
  rabbitmq: { host: "localhost:5672", protocol: amqp }
  receiver: { host: example.com, protocol: https, description: Your own webhook receiver. }

channels:
  vehicleTelemetry:
    address: vehicle.telemetry
    servers: [{ $ref: "#/servers/kafka" }]
    messages: { reading: { $ref: "#/components/messages/reading" } }
  machineTelemetry:
    address: machine.telemetry
    servers: [{ $ref: "#/servers/kafka" }]
    messages: { reading: { $ref: "#/components/messages/reading" } }
  maintenance:
    address: fleet.maintenance
    servers: [{ $ref: "#/servers/kafka" }]
    messages: { workOrder: { $ref: "#/components/messages/workOrder" } }
  assets:
    address: fleet.assets
    servers: [{ $ref: "#/servers/kafka" }]
    messages: { asset: { $ref: "#/components/messages/asset" } }
  rejected:
    address: survival.rejected
    servers: [{ $ref: "#/servers/kafka" }]
    messages: { rejected: { $ref: "#/components/messages/rejected" } }
  alerts:
    address: survival.alerts
    servers: [{ $ref: "#/servers/kafka" }]
    messages: { event: { $ref: "#/components/messages/kafkaEvent" } }
  webhook:
    address: null
    description: The URL of each configured webhook.
    servers: [{ $ref: "#/servers/receiver" }]
    messages: { event: { $ref: "#/components/messages/webhookEvent" } }
  replacementDue:
    address: Survival.Contracts:ReplacementDue
    servers: [{ $ref: "#/servers/rabbitmq" }]
    messages: { event: { $ref: "#/components/messages/busEvent" } }
  replacementUpcoming:
    address: Survival.Contracts:ReplacementUpcoming
    servers: [{ $ref: "#/servers/rabbitmq" }]
    messages: { event: { $ref: "#/components/messages/busEvent" } }
  replacementCleared:
    address: Survival.Contracts:ReplacementCleared
    servers: [{ $ref: "#/servers/rabbitmq" }]
    messages: { event: { $ref: "#/components/messages/busEvent" } }

operations:
  takeVehicleTelemetry: { action: receive, channel: { $ref: "#/channels/vehicleTelemetry" } }
  takeMachineTelemetry: { action: receive, channel: { $ref: "#/channels/machineTelemetry" } }
  takeMaintenance: { action: receive, channel: { $ref: "#/channels/maintenance" } }
  takeAssets: { action: receive, channel: { $ref: "#/channels/assets" } }
  reject: { action: send, channel: { $ref: "#/channels/rejected" } }
  produceAlert: { action: send, channel: { $ref: "#/channels/alerts" } }
  postAlert: { action: send, channel: { $ref: "#/channels/webhook" }, bindings: { http: { method: POST } } }
  publishDue: { action: send, channel: { $ref: "#/channels/replacementDue" } }
  publishUpcoming: { action: send, channel: { $ref: "#/channels/replacementUpcoming" } }
  publishCleared: { action: send, channel: { $ref: "#/channels/replacementCleared" } }

components:
  messages:
    reading:
      summary: Signal values and events of one asset at one time. Any key, or none.
      payload: { $ref: "#/components/schemas/reading" }
      examples:
        - payload: { asset: T17, time: "2025-03-01T08:15:00Z", signals: { engine_hours: 8123.5, coolant: 91.5 }, events: [overload] }
        - payload: { asset: T17, time: "2025-03-01T08:30:00Z", events: { overload: 2 } }
    workOrder:
      summary: Something that was done to, or found about, one part. A later record with the same id corrects it.
      payload: { $ref: "#/components/schemas/workOrder" }
      examples:
        - payload: { asset: T17, component: engine, time: "2025-03-02T06:00:00Z", action: failure, meter: 8130, id: WO-5521, position: null }
        - payload: { action: void, id: WO-5521 }
    asset:
      summary: What is known of an asset apart from its telemetry.
      payload: { $ref: "#/components/schemas/asset" }
      examples:
        - payload: { asset: T17, inService: "2021-05-01", attributes: { model: 793F, site: north } }
    rejected:
      summary: The original bytes of a record that could not be used.
      contentType: application/octet-stream
      headers: { $ref: "#/components/schemas/rejectedHeaders" }
      payload: { type: string, format: binary }
    kafkaEvent:
      summary: A CloudEvent in structured mode.
      contentType: application/cloudevents+json
      headers: { $ref: "#/components/schemas/kafkaHeaders" }
      payload: { $ref: "#/components/schemas/cloudEvent" }
      bindings: { kafka: { key: { type: string, description: The asset. } } }
    webhookEvent:
      summary: The same CloudEvent, signed as Standard Webhooks specifies.
      contentType: application/cloudevents+json
      headers: { $ref: "#/components/schemas/webhookHeaders" }
      payload: { $ref: "#/components/schemas/cloudEvent" }
    busEvent:
      summary: A MassTransit envelope.
      contentType: application/vnd.masstransit+json
      payload: { $ref: "#/components/schemas/envelope" }

  schemas:
    name: { type: string, minLength: 1, maxLength: 256 }
    reading:
      type: object
      required: [asset, time]
      properties:
        asset: { $ref: "#/components/schemas/name" }
        time: { type: string, format: date-time }
        signals: { type: object, additionalProperties: { type: [number, "null"] } }
        events:
          oneOf:
            - { type: array, items: { type: string } }
            - { type: object, additionalProperties: { type: integer, minimum: 0 } }
    workOrder:
      type: object
      description: A void needs only its id. Every other action needs asset, component and time.
      required: [action]
      properties:
        asset: { $ref: "#/components/schemas/name" }
        component: { $ref: "#/components/schemas/name" }
        time: { type: string, format: date-time }
        action: { type: string, enum: [install, failure, planned, found-failed, inspected, removed, void] }
        meter: { type: [number, "null"], description: The reading of the component's clock. }
        id: { type: [string, "null"] }
        position: { type: [string, "null"] }
    asset:
      type: object
      required: [asset]
      properties:
        asset: { $ref: "#/components/schemas/name" }
        inService: { type: [string, "null"], description: A date or a time. }
        attributes: { type: object, additionalProperties: { type: string } }
    rejectedHeaders:
      type: object
      required: [reason, origin]
      properties:
        reason: { type: string }
        origin: { type: string, description: "topic/partition@offset, or file@line." }
        kind: { type: string, enum: [telemetry, maintenance, assets] }
        scope: { type: string, enum: [record, value], description: Whether the whole record was set aside or one value of it. }
    kafkaHeaders:
      type: object
      required: [content-type]
      properties:
        content-type: { type: string, enum: [application/cloudevents+json] }
        traceparent: { type: string, description: Present when tracing is on. }
    webhookHeaders:
      type: object
      required: [webhook-id, webhook-timestamp, webhook-signature]
      properties:
        webhook-id: { type: string, description: The CloudEvent's id. }
        webhook-timestamp: { type: string, pattern: "^[0-9]+$", description: Unix seconds of this attempt. }
        webhook-signature: { type: string, pattern: "^v1,[^ ]+( v1,[^ ]+)*$" }
    cloudEvent:
      type: object
      required: [specversion, id, source, type, subject, time, datacontenttype, sequence, data]
      properties:
        specversion: { type: string, enum: ["1.0"] }
        id: { type: string, description: The same each time that this event is sent. }
        source: { type: string, enum: [/survival] }
        type: { type: string, enum: [survival.replacement-due.v1, survival.replacement-upcoming.v1, survival.replacement-cleared.v1] }
        subject: { type: string, description: The asset. }
        time: { type: string, format: date-time }
        datacontenttype: { type: string, enum: [application/json] }
        sequence: { type: string, pattern: "^[0-9]{19}$", description: The event's place among all events. }
        data: { $ref: "#/components/schemas/alert" }
    envelope:
      type: object
      required: [messageId, correlationId, messageType, message]
      properties:
        messageId: { type: string, description: The CloudEvent's id. }
        correlationId: { type: string, description: The alert's id. }
        messageType: { type: array, items: { type: string, pattern: "^urn:message:Survival.Contracts:Replacement(Due|Upcoming|Cleared)$" } }
        message:
          type: object
          required: [alert]
          properties:
            alert: { $ref: "#/components/schemas/alert" }
    alert:
      type: object
      description: The life's figures as they were when the alert was raised. Ages are in units of the clock.
      required: [id, kind, trigger, time, status, asset, component, age, clock, state, reasons]
      properties:
        id: { type: string, description: Derived from the life and the kind. }
        kind: { type: string, enum: [replacement-due, replacement-upcoming] }
        trigger: { type: string, enum: [wear, risk, limit] }
        time: { type: string, format: date-time }
        status: { type: string, enum: [open, acknowledged, cleared] }
        asset: { $ref: "#/components/schemas/name" }
        component: { $ref: "#/components/schemas/name" }
        position: { type: [string, "null"] }
        installedAt: { type: [string, "null"], format: date-time }
        age: { type: number }
        clock: { type: string }
        hazardRate: { type: [number, "null"] }
        cumulativeHazard: { type: [number, "null"] }
        vitalSign: { type: [number, "null"], minimum: 0, maximum: 1 }
        wear: { type: [number, "null"] }
        state: { type: string, enum: [ok, upcoming, due, silent, unscored] }
        remainingLife:
          type: [object, "null"]
          properties:
            p10: { type: [number, "null"] }
            p50: { type: [number, "null"] }
            p90: { type: [number, "null"] }
        reasons:
          type: array
          items:
            type: object
            required: [signal, text, effect]
            properties:
              signal: { type: string }
              text: { type: string }
              effect: { type: [number, "null"] }
        model: { type: [string, "null"] }
        modelVersion: { type: [integer, "null"] }
