-- {serial} and {bytes} stand for the two types that SQLite and PostgreSQL spell differently.
-- Every *_ns column is an instant in TAI nanoseconds.

-- One row. Every writer locks it first, so numbers and serial keys follow the order of commits.
CREATE TABLE counter (
    number BIGINT NOT NULL
);
INSERT INTO counter (number) VALUES (0);

-- At most one row: the period being screened, and a digest of the settings it was screened with.
CREATE TABLE horizon (
    start_ns BIGINT NOT NULL,
    stop_ns BIGINT NOT NULL,
    settings TEXT NOT NULL
);

CREATE TABLE inputs (
    number BIGINT PRIMARY KEY,
    digest TEXT NOT NULL UNIQUE,
    file_name TEXT,
    correlation_id TEXT NOT NULL,
    received_ns BIGINT NOT NULL,
    orbits_start_ns BIGINT,
    orbits_stop_ns BIGINT,
    relevant_until_ns BIGINT NOT NULL,
    body {bytes} NOT NULL
);
CREATE INDEX inputs_with_orbits ON inputs (orbits_stop_ns, orbits_start_ns, number)
    WHERE orbits_stop_ns IS NOT NULL;
CREATE INDEX inputs_by_age ON inputs (relevant_until_ns);

-- Messages that were being read when a worker died, and how often.
CREATE TABLE suspects (
    digest TEXT PRIMARY KEY,
    attempts BIGINT NOT NULL
);

CREATE TABLE rejections (
    id {serial},
    received_ns BIGINT NOT NULL,
    received TEXT NOT NULL,
    digest TEXT NOT NULL,
    file_name TEXT,
    correlation_id TEXT NOT NULL,
    line BIGINT,
    reason TEXT NOT NULL
);

CREATE TABLE jobs (
    number BIGINT PRIMARY KEY,
    start_ns BIGINT NOT NULL,
    stop_ns BIGINT NOT NULL,
    from_ns BIGINT NOT NULL,
    everything BIGINT NOT NULL,
    receipt TEXT NOT NULL
);

CREATE TABLE slices (
    number BIGINT NOT NULL,
    start_ns BIGINT NOT NULL,
    stop_ns BIGINT NOT NULL,
    priority BIGINT NOT NULL,
    attempts BIGINT NOT NULL,
    worker BIGINT,
    PRIMARY KEY (number, start_ns)
);
CREATE INDEX slices_in_order ON slices (priority, number, start_ns);

-- What finished jobs have answered, kept while a job with a lower number may still finish.
CREATE TABLE answers (
    number BIGINT NOT NULL,
    object TEXT,
    start_ns BIGINT NOT NULL,
    stop_ns BIGINT NOT NULL,
    covered BIGINT NOT NULL
);
CREATE INDEX answers_by_number ON answers (number);

CREATE TABLE events (
    id TEXT PRIMARY KEY,
    reassessed BIGINT NOT NULL,
    object1 TEXT NOT NULL,
    object2 TEXT NOT NULL,
    name1 TEXT NOT NULL,
    name2 TEXT NOT NULL,
    keys1 TEXT NOT NULL,
    keys2 TEXT NOT NULL,
    tca_ns BIGINT NOT NULL,
    tca TEXT NOT NULL,
    miss_distance_m DOUBLE PRECISION NOT NULL,
    relative_speed_m_s DOUBLE PRECISION NOT NULL,
    pc DOUBLE PRECISION,
    max_pc DOUBLE PRECISION,
    verdict TEXT NOT NULL,
    status TEXT NOT NULL,
    message_id TEXT NOT NULL,
    revision BIGINT NOT NULL,
    updated_ns BIGINT NOT NULL,
    updated TEXT NOT NULL,
    urgency BIGINT GENERATED ALWAYS AS (
        CASE WHEN status IN ('cleared', 'merged') THEN 4
             WHEN verdict = 'act' THEN 0
             WHEN verdict = 'watch' THEN 1
             WHEN verdict = 'clear' THEN 3
             ELSE 2 END) STORED,
    gravity DOUBLE PRECISION GENERATED ALWAYS AS (COALESCE(pc, max_pc, 0)) STORED
);
CREATE INDEX events_ranked ON events (urgency, gravity DESC, tca_ns, id);
CREATE INDEX events_by_object1 ON events (object1, tca_ns);
CREATE INDEX events_by_object2 ON events (object2, tca_ns);
CREATE INDEX events_by_tca ON events (tca_ns);

CREATE TABLE cdms (
    id {serial},
    message_id TEXT NOT NULL UNIQUE,
    event_id TEXT NOT NULL,
    revision BIGINT NOT NULL,
    body TEXT NOT NULL
);
CREATE INDEX cdms_by_event ON cdms (event_id);

-- A letter without a body carries the CDM with its message id.
CREATE TABLE outbox (
    id {serial},
    refusals BIGINT NOT NULL DEFAULT 0,
    routing_key TEXT NOT NULL,
    message_id TEXT NOT NULL,
    correlation_id TEXT,
    headers TEXT NOT NULL,
    body {bytes}
);
CREATE INDEX outbox_in_order ON outbox (refusals, id);
