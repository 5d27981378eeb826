-- A record of format 1, which must never change. It ends in the year 2255.
INSERT INTO belfry_inbox (digest, listener, event_id, expires_at)
  VALUES ('f60b5e20b58e49ffa34e56e5df0a7231114d23f65f7209b84447915182066609', 'ledger', 'id-1', 9000000000000);
