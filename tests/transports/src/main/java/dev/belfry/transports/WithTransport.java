package dev.belfry.transports;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.belfry.http.Resource;
import dev.belfry.jackson.JacksonCodec;
import java.io.IOException;
import java.net.InetAddress;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import mockwebserver3.MockResponse;
import mockwebserver3.MockWebServer;
import mockwebserver3.RecordedRequest;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** The base of the contract tests: a loopback server, and resources on the transport under test. */
public abstract class WithTransport {
  protected final Wire wire = Wire.underTest();
  private final Deque<AutoCloseable> open = new ConcurrentLinkedDeque<>();
  protected MockWebServer server;

  @BeforeEach
  void startServer() throws IOException {
    server = start(new MockWebServer());
  }

  @AfterEach
  void closeAll() throws Exception {
    for (AutoCloseable each : open) {
      each.close();
    }
  }

  protected <T extends AutoCloseable> T closing(T closeable) {
    open.push(closeable);
    return closeable;
  }

  protected MockWebServer start(MockWebServer server) throws IOException {
    server.start(InetAddress.getLoopbackAddress(), 0);
    return closing(server);
  }

  public static String url(MockWebServer server) {
    return "http://127.0.0.1:" + server.getPort();
  }

  protected Resource resource(UnaryOperator<Resource.Builder> settings) {
    return closing(
        settings
            .apply(
                Resource.builder()
                    .baseUrl(url(server))
                    .transport(wire.create())
                    .codec(JacksonCodec.create()))
            .build());
  }

  protected Resource resource() {
    return resource(builder -> builder);
  }

  /** Makes a response from its status, its body, and header lines. */
  protected static MockResponse response(int status, String body, String... headers) {
    MockResponse.Builder response = new MockResponse.Builder().code(status).body(body);
    Stream.of(headers).forEach(response::addHeader);
    return response.build();
  }

  protected void reply(int status, String body, String... headers) {
    server.enqueue(response(status, body, headers));
  }

  protected void replyBytes(byte[] body, String... headers) {
    server.enqueue(
        response(200, "", headers).newBuilder().body(new okio.Buffer().write(body)).build());
  }

  public static RecordedRequest received(MockWebServer server) {
    try {
      return Objects.requireNonNull(server.takeRequest(10, SECONDS), "No request arrived.");
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  public RecordedRequest received() {
    return received(server);
  }

  /** Answers a call with 200, and returns the request that it made. */
  protected RecordedRequest sentBy(Runnable call) {
    reply(200, "");
    call.run();
    return received();
  }
}
