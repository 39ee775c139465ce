-- What a cluster's workers keep. These tables stay empty in embedded storage.

-- One row for each partition that a role reads. Only `owner` may write for it, and each write raises `generation`.
-- All before offset `settled` is in this database. All before `reached` has been passed on, and is at least in Redis.
CREATE TABLE partitions (
  role $name$ NOT NULL,
  topic $name$ NOT NULL,
  number BIGINT NOT NULL,
  topic_id TEXT NOT NULL,
  owner TEXT,
  seen_at BIGINT NOT NULL,
  generation BIGINT NOT NULL,
  settled BIGINT NOT NULL,
  reached BIGINT NOT NULL,
  rules_revision BIGINT NOT NULL,
  outdated BIGINT NOT NULL,
  PRIMARY KEY (role, topic, number)
);

-- Each asset's state in a role, as of its partition's `generation`. `hash` is the asset's murmur2, which decides the partition.
CREATE TABLE worker_states (
  role $name$ NOT NULL,
  asset $name$ NOT NULL,
  hash BIGINT NOT NULL,
  number BIGINT NOT NULL,
  generation BIGINT NOT NULL,
  state $bytes$ NOT NULL,
  PRIMARY KEY (role, asset)
);
CREATE INDEX worker_states_by_partition ON worker_states (role, number);

-- Assets that wait for a scorer, written with the record that made them wait. One that names a running import waits for its end.
CREATE TABLE score_requests (asset $name$ PRIMARY KEY, hash BIGINT NOT NULL, version BIGINT NOT NULL, is_rescore BIGINT NOT NULL, import BIGINT);

-- Imports that are under way. `as_of` is set once all their records are applied.
CREATE TABLE imports (id BIGINT PRIMARY KEY, seen_at BIGINT NOT NULL, as_of BIGINT);
CREATE TABLE import_reports (import BIGINT NOT NULL, report TEXT NOT NULL);
CREATE INDEX import_reports_by_import ON import_reports (import);
