-- Rows of format 1, which must never change.
-- A dead letter that one named listener has finished, and an event behind it.
INSERT INTO belfry_outbox (lane, state, event_name, event_key, message, message_bytes, stored_at, failures, finished_listeners, problem)
  VALUES (-3848465438864589366, 2, 'account.paid', 'a', '{"specversion":"1.0","source":"urn:uuid:7d1f6f0e-58a1-4c0b-9a53-3f2c1d9e8b10","type":"account.paid","schemaversion":"1.0.0","datacontenttype":"application/json","id":"id-1","time":"2026-12-20T02:00:00Z","data":{"account":"a","number":1}}', 237, 1797732000000, 40, 'mail%2C 100%25', 'was given up after 40 deliveries');
INSERT INTO belfry_outbox (lane, state, event_name, event_key, message, message_bytes, stored_at, failures, finished_listeners, problem)
  VALUES (-3848465438864589366, 1, 'account.paid', 'a', '{"specversion":"1.0","source":"urn:uuid:7d1f6f0e-58a1-4c0b-9a53-3f2c1d9e8b10","type":"account.paid","schemaversion":"1.0.0","datacontenttype":"application/json","id":"id-2","time":"2026-12-20T02:00:00Z","data":{"account":"a","number":2}}', 237, 1797732000000, 0, NULL, NULL);
INSERT INTO belfry_outbox_lanes VALUES (-3848465438864589366, 9223372036854775807, NULL);
-- An event whose worker has died.
INSERT INTO belfry_outbox (lane, state, event_name, event_key, message, message_bytes, stored_at, failures, finished_listeners, problem)
  VALUES (4477677635727087946, 1, 'account.paid', 'b', '{"specversion":"1.0","source":"urn:uuid:7d1f6f0e-58a1-4c0b-9a53-3f2c1d9e8b10","type":"account.paid","schemaversion":"1.0.0","datacontenttype":"application/json","id":"id-3","time":"2026-12-20T02:00:00Z","data":{"account":"b","number":1}}', 237, 1797732000000, 0, NULL, NULL);
INSERT INTO belfry_outbox_lanes VALUES (4477677635727087946, 1, '0c1f6f0e-58a1-4c0b-9a53-3f2c1d9e8b10');
-- A new event with no key.
INSERT INTO belfry_outbox (lane, state, event_name, event_key, message, message_bytes, stored_at, failures, finished_listeners, problem)
  VALUES (42, 0, 'account.noted', NULL, '{"specversion":"1.0","source":"urn:uuid:7d1f6f0e-58a1-4c0b-9a53-3f2c1d9e8b10","type":"account.noted","schemaversion":"1.0.0","datacontenttype":"application/json","id":"id-4","time":"2026-12-20T02:00:00Z","data":{"text":"new"}}', 226, 1797732000000, 0, NULL, NULL);
