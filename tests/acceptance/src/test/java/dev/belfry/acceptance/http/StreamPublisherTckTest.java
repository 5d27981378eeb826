package dev.belfry.acceptance.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.codec.DataType;
import dev.belfry.http.Content;
import dev.belfry.http.Headers;
import dev.belfry.http.Request;
import dev.belfry.http.Resource;
import dev.belfry.http.Response;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Iterator;
import java.util.concurrent.Flow;
import java.util.stream.LongStream;
import org.reactivestreams.tck.TestEnvironment;
import org.reactivestreams.tck.flow.FlowPublisherVerification;
import org.testng.annotations.AfterClass;

/** The Reactive Streams TCK, on streams that a transport makes up. */
public class StreamPublisherTckTest extends FlowPublisherVerification<String> {
  private final Resource resource =
      Resource.builder()
          .baseUrl("http://stream.test")
          .transport((request, exchange) -> answer(request))
          .build();

  public StreamPublisherTckTest() {
    super(new TestEnvironment(5_000, 50, 50), 500);
  }

  private static Response<Content> answer(Request request) {
    long count = Long.parseLong(request.url().path().substring(1));
    Iterator<InputStream> events =
        LongStream.range(0, count)
            .<InputStream>mapToObj(
                n -> new ByteArrayInputStream(("data: " + n + "\n\n").getBytes(UTF_8)))
            .iterator();
    InputStream body =
        new InputStream() {
          private InputStream event = InputStream.nullInputStream();

          @Override
          public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0];
          }

          @Override
          public int read(byte[] into, int offset, int length) throws IOException {
            event = event.available() == 0 && events.hasNext() ? events.next() : event;
            return event.read(into, offset, length);
          }
        };
    return Response.of(
        request,
        count < 0 ? 500 : 200,
        Headers.none().with("Content-Type", "text/event-stream"),
        Content.of(body, -1));
  }

  @Override
  public Flow.Publisher<String> createFlowPublisher(long elements) {
    return resource.get("/" + elements).publishData(DataType.of(String.class));
  }

  @Override
  public Flow.Publisher<String> createFailedFlowPublisher() {
    return createFlowPublisher(-1);
  }

  @AfterClass
  public void close() {
    resource.close();
  }
}
