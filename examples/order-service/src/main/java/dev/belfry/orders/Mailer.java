package dev.belfry.orders;

import dev.belfry.annotations.On;
import dev.belfry.orders.StockEventsPayload.Reserved;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Service;

/** Logs in place of sending mail, and takes as long as a mail server might. */
@Service
class Mailer {
  private static final Logger LOG = LoggerFactory.getLogger(Mailer.class);

  @On
  void confirm(Reserved reserved) {
    LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
    LOG.info("Mailed the confirmation of {}", reserved.order().id());
  }
}
