package shop;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;

/**
 * Runs the order service's fat jar, ends it with SIGTERM while mails are queued, and counts them.
 * It does so as usual, and prepared ahead of time.
 */
public final class Main {
  private static final int ORDERS = 60;
  private static final HttpClient HTTP = HttpClient.newHttpClient();

  private final Path log = Files.createTempFile(Path.of("target"), "service", ".log");
  private final Process process;
  private final String url;

  private Main(String jar, Path database, boolean aheadOfTime) throws Exception {
    process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Dspring.aot.enabled=" + aheadOfTime,
                "-jar",
                jar,
                "--server.port=0",
                "--spring.datasource.url=jdbc:h2:file:"
                    + database.toAbsolutePath()
                    + "/orders;DB_CLOSE_ON_EXIT=FALSE")
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
    await(() -> !found("(Started OrderApplication)").isEmpty());
    url = "http://127.0.0.1:" + found("Tomcat started on port (\\d+)").get(0);
  }

  public static void main(String[] args) throws Exception {
    run(args[0], false);
    run(args[0], true);
  }

  private static void run(String jar, boolean aheadOfTime) throws Exception {
    Main service =
        new Main(jar, Files.createTempDirectory(Path.of("target"), "database"), aheadOfTime);
    service.check(
        service.found("(AOT-processed)").isEmpty() != aheadOfTime,
        "It should say how it was prepared.");
    Set<String> placed = new HashSet<>();
    for (int i = 0; i < ORDERS; i++) {
      String order = "{\"customer\":\"c-" + i % 7 + "\",\"item\":\"tea\"}";
      String answer =
          service.send(
              HttpRequest.newBuilder()
                  .header("Content-Type", "application/json")
                  .POST(HttpRequest.BodyPublishers.ofString(order)),
              "/orders");
      placed.add(answer.replaceFirst(".*\"id\":\"([^\"]+).*", "$1"));
    }
    service.await(() -> service.metric("belfry_events_emitted_total", "stock.reserved") == ORDERS);
    service.check(
        service.metric("http_client_requests_seconds_count", "/reservations/{id}") == ORDERS,
        "Each call should have been timed.");
    service.check(
        service.send(HttpRequest.newBuilder(), "/actuator/health").contains("UP"),
        "It should be healthy.");
    double queued = service.metric("belfry_events_queued", "stock.reserved");
    service.check(queued > 0, "Mails should still be queued.");

    service.process.destroy();

    service.check(service.process.waitFor(60, SECONDS), "It should have ended.");
    List<String> mailed = service.found("confirmation of (\\S+)");
    service.check(
        mailed.size() == ORDERS && placed.equals(Set.copyOf(mailed)),
        "Each order should have one mail.");
    service.check(
        service.found("(WARN|ERROR) .*(?i:belfry)").isEmpty(),
        "Nothing should have been warned of.");
    System.out.println(queued + " mails were queued at SIGTERM, and all " + ORDERS + " were sent.");
  }

  private String send(HttpRequest.Builder request, String path) throws Exception {
    return HTTP.send(
            request.uri(URI.create(url + path)).timeout(Duration.ofSeconds(30)).build(),
            HttpResponse.BodyHandlers.ofString())
        .body();
  }

  private double metric(String name, String tag) throws Exception {
    return send(HttpRequest.newBuilder(), "/actuator/prometheus")
        .lines()
        .filter(line -> line.startsWith(name + "{") && line.contains(tag))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
        .sum();
  }

  private List<String> found(String pattern) throws IOException {
    return Pattern.compile(pattern)
        .matcher(Files.readString(log))
        .results()
        .map(match -> match.group(1))
        .toList();
  }

  private void await(Callable<Boolean> condition) throws Exception {
    for (int tries = 0; !condition.call(); tries++) {
      check(tries < 1200 && process.isAlive(), "It took too long, or ended.");
      Thread.sleep(50);
    }
  }

  private void check(boolean holds, String message) throws IOException {
    if (!holds) {
      throw new AssertionError(message + "\n" + Files.readString(log));
    }
  }
}
