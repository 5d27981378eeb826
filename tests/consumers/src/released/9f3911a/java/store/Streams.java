package store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static store.Main.expect;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.belfry.annotations.http.Get;
import dev.belfry.annotations.http.HttpResource;
import dev.belfry.annotations.http.Streamed;
import dev.belfry.apache.ApacheTransport;
import dev.belfry.http.EventStream;
import dev.belfry.http.Resource;
import dev.belfry.http.Transport;
import dev.belfry.jackson.JacksonCodec;
import dev.belfry.micrometer.CallObservations;
import dev.belfry.okhttp.OkHttpTransport;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.observation.DefaultMeterObservationHandler;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.observation.ObservationRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;

final class Streams {
  private Streams() {}

  record Word(String text) {}

  @HttpResource
  interface Chat {
    @Streamed(until = "[DONE]")
    @Get("/answers/{id}")
    EventStream<Word> ask(String id);

    @Get("/news")
    Flow.Publisher<Word> news();
  }

  static void run() throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
    server.createContext("/", Streams::answer);
    server.start();
    try {
      for (Transport transport : List.of(OkHttpTransport.create(), ApacheTransport.create())) {
        read("http://127.0.0.1:" + server.getAddress().getPort(), transport);
      }
    } finally {
      server.stop(0);
    }
  }

  private static void read(String url, Transport transport) {
    MeterRegistry meters = new SimpleMeterRegistry();
    ObservationRegistry observations = ObservationRegistry.create();
    observations.observationConfig().observationHandler(new DefaultMeterObservationHandler(meters));
    try (Resource api =
        Resource.builder()
            .baseUrl(url)
            .codec(JacksonCodec.create())
            .transport(transport)
            .use(CallObservations.of(observations))
            .build()) {
      Chat chat = Streams_ChatClient.of(api);
      List<Word> words = new ArrayList<>();
      try (EventStream<Word> stream = chat.ask("7")) {
        stream.forEach(event -> words.add(event.data()));
      }
      expect(List.of(new Word("ding")), words);
      expect(1L, meters.get("http.client.requests").tag("uri", "/answers/{id}").timer().count());
      expect(new Word("ding"), first(chat.news()).join());
    }
  }

  private static <T> CompletableFuture<T> first(Flow.Publisher<T> publisher) {
    CompletableFuture<T> first = new CompletableFuture<>();
    publisher.subscribe(
        new Flow.Subscriber<T>() {
          @Override
          public void onSubscribe(Flow.Subscription subscription) {
            subscription.request(1);
          }

          @Override
          public void onNext(T item) {
            first.complete(item);
          }

          @Override
          public void onError(Throwable failure) {
            first.completeExceptionally(failure);
          }

          @Override
          public void onComplete() {
            onError(new AssertionError("The stream was empty."));
          }
        });
    return first;
  }

  private static void answer(HttpExchange exchange) throws IOException {
    String end = exchange.getRequestURI().getPath().equals("/news") ? "" : "data: [DONE]\n\n";
    exchange.getResponseHeaders().add("Content-Type", "text/event-stream");
    exchange.sendResponseHeaders(200, 0);
    exchange.getResponseBody().write(("data: {\"text\":\"ding\"}\n\n" + end).getBytes(UTF_8));
    exchange.close();
  }
}
