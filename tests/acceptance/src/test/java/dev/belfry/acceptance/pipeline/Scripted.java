package dev.belfry.acceptance.pipeline;

import dev.belfry.http.Content;
import dev.belfry.http.Headers;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import dev.belfry.http.Transport;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/** A transport that answers from a function, and keeps what it was sent. */
final class Scripted implements Transport {
  interface Script {
    Response<Content> answer(Request request) throws IOException;
  }

  final List<Request> sent = new CopyOnWriteArrayList<>();
  private final Queue<Script> next = new ConcurrentLinkedQueue<>();
  volatile Script otherwise = request -> response(request, 200, "");

  static Response<Content> response(Request request, int status, String body, String... headers) {
    List<Map.Entry<String, String>> lines =
        Stream.of(headers)
            .map(line -> line.split(": ", 2))
            .map(line -> Map.entry(line[0], line[1]))
            .toList();
    return Response.of(request, status, Headers.received(lines), Content.of(body));
  }

  Scripted then(int status, String body, String... headers) {
    return then(request -> response(request, status, body, headers));
  }

  Scripted then(Script script) {
    next.add(script);
    return this;
  }

  Scripted thenDrop() {
    return then(
        request -> {
          throw new IOException("dropped");
        });
  }

  List<String> header(String name) {
    return sent.stream().map(request -> request.headers().firstValue(name).orElse("-")).toList();
  }

  @Override
  public Response<Content> send(Request request, Exchange exchange) throws IOException {
    sent.add(request);
    return Objects.requireNonNullElse(next.poll(), otherwise).answer(request);
  }
}
