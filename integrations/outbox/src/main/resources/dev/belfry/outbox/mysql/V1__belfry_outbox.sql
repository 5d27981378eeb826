-- The tables of Belfry's outbox, in format 1. Times are milliseconds since 1970.

-- The events that have yet to be heard. The state is 0 if new, 1 if its lane is known, 2 if dead.
CREATE TABLE IF NOT EXISTS belfry_outbox (
  id BIGINT NOT NULL AUTO_INCREMENT,
  lane BIGINT NOT NULL,
  state SMALLINT DEFAULT 0 NOT NULL,
  event_name LONGTEXT NOT NULL,
  event_key LONGTEXT,
  message LONGTEXT NOT NULL,
  message_bytes INTEGER NOT NULL,
  stored_at BIGINT DEFAULT (TIMESTAMPDIFF(MICROSECOND, '1970-01-01', UTC_TIMESTAMP(3)) DIV 1000) NOT NULL,
  failures INTEGER DEFAULT 0 NOT NULL,
  unfinished INTEGER DEFAULT 0 NOT NULL,
  offers INTEGER DEFAULT 0 NOT NULL,
  finished_listeners LONGTEXT,
  problem LONGTEXT,
  PRIMARY KEY (id),
  INDEX belfry_outbox_by_lane (lane, id),
  INDEX belfry_outbox_by_state (state, id)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4;

-- One row for each key with events. With an owner, due_at is the end of that worker's lease.
CREATE TABLE IF NOT EXISTS belfry_outbox_lanes (
  lane BIGINT NOT NULL PRIMARY KEY,
  due_at BIGINT DEFAULT (TIMESTAMPDIFF(MICROSECOND, '1970-01-01', UTC_TIMESTAMP(3)) DIV 1000) NOT NULL,
  owner VARCHAR(36),
  INDEX belfry_outbox_lanes_by_time (due_at)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4;

-- The events that have been heard, if they are kept.
CREATE TABLE IF NOT EXISTS belfry_outbox_finished (
  id BIGINT NOT NULL PRIMARY KEY,
  event_name LONGTEXT NOT NULL,
  event_key LONGTEXT,
  message LONGTEXT NOT NULL,
  stored_at BIGINT NOT NULL,
  finished_at BIGINT DEFAULT (TIMESTAMPDIFF(MICROSECOND, '1970-01-01', UTC_TIMESTAMP(3)) DIV 1000) NOT NULL,
  INDEX belfry_outbox_finished_by_time (finished_at)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4;

CREATE TABLE IF NOT EXISTS belfry_outbox_format (
  version INTEGER NOT NULL PRIMARY KEY
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4;
INSERT INTO belfry_outbox_format (version)
  SELECT 1 FROM (SELECT 1 AS one) AS once WHERE NOT EXISTS (SELECT 1 FROM belfry_outbox_format);
