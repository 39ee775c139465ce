-- `queued` is the last event of the outbox that has been copied into the sink's deliveries.
CREATE TABLE sinks (name $name$ PRIMARY KEY, queued BIGINT NOT NULL);

-- `state` is pending, delivered or abandoned. Until `claimed_until`, one relay is sending it and the others leave it alone.
CREATE TABLE deliveries (
  sink $name$ NOT NULL,
  event BIGINT NOT NULL,
  alert_id $name$ NOT NULL,
  state TEXT NOT NULL,
  attempts BIGINT NOT NULL,
  queued_at BIGINT NOT NULL,
  next_attempt_at BIGINT NOT NULL,
  claimed_until BIGINT NOT NULL,
  last_attempt_at BIGINT,
  last_error TEXT,
  PRIMARY KEY (sink, event)
);
CREATE INDEX deliveries_pending ON deliveries (sink, event) WHERE state = 'pending';
CREATE INDEX deliveries_by_alert ON deliveries (alert_id, sink, event);
