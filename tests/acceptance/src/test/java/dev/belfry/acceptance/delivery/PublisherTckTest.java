package dev.belfry.acceptance.delivery;

import dev.belfry.events.Bus;
import dev.belfry.events.Event;
import dev.belfry.events.Overflow;
import dev.belfry.fixtures.Waiting;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Flow;
import org.reactivestreams.tck.TestEnvironment;
import org.reactivestreams.tck.flow.FlowPublisherVerification;

/**
 * The Reactive Streams TCK, which wants finite streams: each subscriber gets a bus that is fed and
 * closed.
 */
public class PublisherTckTest extends FlowPublisherVerification<Event<?>> {
  private final List<Bus> buses = new CopyOnWriteArrayList<>();

  public PublisherTckTest() {
    super(new TestEnvironment(5_000, 50, 50), 500);
  }

  @Override
  public Flow.Publisher<Event<?>> createFlowPublisher(long elements) {
    return subscriber -> {
      JobEventsEmitter jobs = JobEventsEmitter.of(Bus.builder().queue(16, Overflow.BLOCK).build());
      buses.add(jobs.bus());
      jobs.publisher("job.ran").subscribe(subscriber);
      Waiting.onNewThread(
          () -> {
            for (long sent = 0; sent < elements && jobs.listenerCount("job.ran") > 0; sent++) {
              jobs.emit().ran((int) sent);
            }
            jobs.bus().close(Duration.ofSeconds(30));
          });
    };
  }

  @Override
  public Flow.Publisher<Event<?>> createFailedFlowPublisher() {
    JobEventsEmitter jobs = JobEventsEmitter.create();
    jobs.bus().close();
    return jobs.publisher("job.ran")::subscribe;
  }

  @org.testng.annotations.AfterMethod
  public void endTheFeeders() {
    buses.forEach(Bus::off);
    buses.clear();
  }
}
