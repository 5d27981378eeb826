-- The tables of Belfry's inbox, in format 1. Times are milliseconds since 1970.

-- Which listener has heard which event. The digest stands for both, and the two texts are for people.
CREATE TABLE IF NOT EXISTS belfry_inbox (
  digest VARCHAR(64) NOT NULL PRIMARY KEY,
  listener VARCHAR(200) NOT NULL,
  event_id VARCHAR(200) NOT NULL,
  expires_at BIGINT NOT NULL
);
CREATE INDEX IF NOT EXISTS belfry_inbox_by_time ON belfry_inbox (expires_at);

CREATE TABLE IF NOT EXISTS belfry_inbox_format (
  version INTEGER NOT NULL PRIMARY KEY
);
INSERT INTO belfry_inbox_format (version)
  SELECT 1 FROM (SELECT 1 AS one) AS once WHERE NOT EXISTS (SELECT 1 FROM belfry_inbox_format);
