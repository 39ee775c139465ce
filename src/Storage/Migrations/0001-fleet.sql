-- Every script runs on both SQLite and PostgreSQL. $name$ is text that sorts by its bytes, and $bytes$ is a binary value.
-- Times are UTC ticks. A released script never changes: add the next one.

CREATE TABLE settings (name $name$ PRIMARY KEY, value TEXT NOT NULL);

CREATE TABLE counters (name $name$ PRIMARY KEY, value BIGINT NOT NULL);
INSERT INTO counters VALUES ('rules_revision', 0), ('scored_revision', 0), ('last_reading', 0), ('model_version', 0), ('alert_event', 0);

-- Every asset that any record has named. `record` is null until an asset record arrives.
CREATE TABLE assets (asset $name$ PRIMARY KEY, record TEXT);

CREATE TABLE snapshots (
  asset $name$ NOT NULL,
  period BIGINT NOT NULL,
  revision BIGINT NOT NULL,
  snapshot $bytes$ NOT NULL,
  PRIMARY KEY (asset, period)
);

-- A void that came before its order has only the key.
CREATE TABLE work_orders (key $name$ PRIMARY KEY, asset $name$, component $name$, time BIGINT, record TEXT, is_void BIGINT NOT NULL);
CREATE INDEX work_orders_by_asset ON work_orders (asset);

CREATE TABLE rejected (
  id $name$ PRIMARY KEY,
  received_at BIGINT NOT NULL,
  kind TEXT NOT NULL,
  scope TEXT NOT NULL,
  file $name$,
  line BIGINT,
  asset $name$,
  reason TEXT NOT NULL,
  record TEXT
);
CREATE INDEX rejected_by_time ON rejected (received_at);

CREATE TABLE findings (
  asset $name$ NOT NULL,
  time BIGINT NOT NULL,
  signal $name$ NOT NULL,
  kind $name$ NOT NULL,
  reason TEXT NOT NULL,
  PRIMARY KEY (asset, time, signal, kind)
);

CREATE TABLE models (
  version BIGINT PRIMARY KEY,
  component $name$ NOT NULL,
  name TEXT NOT NULL,
  created_at BIGINT NOT NULL,
  data_until BIGINT NOT NULL,
  held_because TEXT,
  backtest TEXT NOT NULL,
  model TEXT NOT NULL
);

CREATE TABLE serving_models (component $name$ PRIMARY KEY, version BIGINT NOT NULL REFERENCES models, promoted_at BIGINT NOT NULL);

-- Running lives. `position` is empty where the component has none. `state` is never 'silent': compare `silent_after` with the time.
CREATE TABLE lives (
  asset $name$ NOT NULL,
  component $name$ NOT NULL,
  position $name$ NOT NULL,
  state TEXT NOT NULL,
  urgency DOUBLE PRECISION NOT NULL,
  silent_after BIGINT,
  age DOUBLE PRECISION NOT NULL DEFAULT 0,
  wear DOUBLE PRECISION,
  remaining DOUBLE PRECISION,
  life TEXT NOT NULL,
  PRIMARY KEY (asset, component, position)
);
CREATE INDEX lives_by_urgency ON lives (urgency DESC, asset, component, position, state, silent_after, age, wear, remaining);

-- `raised` is the number of the event that raised it. `status` overrides the one in `alert`.
CREATE TABLE alerts (
  id $name$ PRIMARY KEY,
  raised BIGINT NOT NULL,
  asset $name$ NOT NULL,
  component $name$ NOT NULL,
  life_key TEXT NOT NULL,
  kind TEXT NOT NULL,
  status TEXT NOT NULL,
  alert TEXT NOT NULL
);
CREATE INDEX alerts_by_asset ON alerts (asset);
CREATE UNIQUE INDEX alerts_by_event ON alerts (raised);

-- The outbox, written with the alert. Numbers have no gaps and become visible in order, so a reader needs only its last one.
CREATE TABLE alert_events (number BIGINT PRIMARY KEY, alert_id $name$ NOT NULL, type TEXT NOT NULL, time BIGINT NOT NULL, alert TEXT NOT NULL);
CREATE INDEX alert_events_by_alert ON alert_events (alert_id);

-- The embedded pipeline's hot state. `closes_at` is null once the latest period has closed. `stale_from` is the first period that has
-- changed since scoring, and `ages_at` is when to score an asset without telemetry again.
CREATE TABLE asset_states (asset $name$ PRIMARY KEY, closes_at BIGINT, stale_from BIGINT, ages_at BIGINT, aggregator $bytes$, scorer $bytes$);
CREATE INDEX asset_states_closing ON asset_states (closes_at) WHERE closes_at IS NOT NULL;
CREATE INDEX asset_states_stale ON asset_states (stale_from) WHERE stale_from IS NOT NULL;
CREATE INDEX asset_states_ageing ON asset_states (ages_at) WHERE ages_at IS NOT NULL;
