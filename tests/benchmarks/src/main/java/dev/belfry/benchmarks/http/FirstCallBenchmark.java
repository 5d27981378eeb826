package dev.belfry.benchmarks.http;

import dev.belfry.benchmarks.LocalServer;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import okhttp3.tls.HeldCertificate;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** Runs whole JVMs in turn, each of which makes one call over TLS. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 1, time = 2)
@Measurement(iterations = 3, time = 20)
@Fork(1)
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up first.
public class FirstCallBenchmark {
  private static final String CONFIG =
      """
      daemon off; master_process off; pid nginx.pid; error_log stderr;
      events {}
      http {
        access_log off; default_type application/json;
        client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .; uwsgi_temp_path .; scgi_temp_path .;
        server {
          listen 127.0.0.1:%s ssl;
          ssl_certificate certificate.pem; ssl_certificate_key key.pem; ssl_protocols TLSv1.3;
          return 200 '{"id":7,"name":"Ann","email":"ann@example.com","active":true}';
        }
      }
      """;

  private static final String NEEDED =
      "classes|belfry-(annotations|events|http|gson|jackson|okhttp|apache)-.*"
          + "|(okhttp-jvm|okio|kotlin-stdlib|retrofit|converter-gson|gson|http(client|core)5|slf4j-api).*"
          + "|jackson-(annotations|core-3|databind-3).*";

  private Path folder;
  private LocalServer nginx;

  /** The milliseconds from each program's start to its answer, as the median of the rounds. */
  @AuxCounters(AuxCounters.Type.EVENTS)
  @State(Scope.Thread)
  public static class Millis {
    private final Map<String, List<Double>> rounds = new HashMap<>();

    @Setup(Level.Iteration)
    public void reset() {
      rounds.clear();
    }

    private double median(String client) {
      List<Double> sorted = rounds.getOrDefault(client, List.of(0.0)).stream().sorted().toList();
      return sorted.get(sorted.size() / 2);
    }

    public double okHttpGson() {
      return median("okHttpGson");
    }

    public double okHttpJackson() {
      return median("okHttpJackson");
    }

    public double apacheGson() {
      return median("apacheGson");
    }

    public double jdkGson() {
      return median("jdkGson");
    }

    public double byHand() {
      return median("byHand");
    }

    public double retrofitGson() {
      return median("retrofitGson");
    }
  }

  @Setup
  public void start() throws Exception {
    folder = Files.createTempDirectory("nginx");
    HeldCertificate held =
        new HeldCertificate.Builder().addSubjectAlternativeName("127.0.0.1").build();
    Files.writeString(folder.resolve("certificate.pem"), held.certificatePem());
    Files.writeString(folder.resolve("key.pem"), held.privateKeyPkcs8Pem());
    // The JDK's own roots too, since reading them is a part of any first call.
    KeyStore roots =
        KeyStore.getInstance(
            Path.of(System.getProperty("java.home"), "lib", "security", "cacerts").toFile(),
            (char[]) null);
    roots.setCertificateEntry("loopback", held.certificate());
    try (OutputStream out = Files.newOutputStream(folder.resolve("roots"))) {
      roots.store(out, "changeit".toCharArray());
    }
    nginx = new LocalServer(this::nginx);
  }

  private List<String> nginx(int port) {
    try {
      Files.writeString(folder.resolve("nginx.conf"), CONFIG.formatted(port));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return List.of(LocalServer.program("nginx"), "-p", folder.toString(), "-c", "nginx.conf");
  }

  @TearDown
  public void stop() throws IOException {
    nginx.close();
    try (Stream<Path> files = Files.walk(folder)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    }
  }

  @Benchmark
  public void round(Millis millis) throws IOException, InterruptedException {
    for (String client :
        List.of("okHttpGson", "okHttpJackson", "apacheGson", "jdkGson", "retrofitGson", "byHand")) {
      millis.rounds.computeIfAbsent(client, first -> new ArrayList<>()).add(run(client));
    }
  }

  private double run(String client) throws IOException, InterruptedException {
    long start = System.nanoTime();
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Djavax.net.ssl.trustStore=" + folder.resolve("roots"),
                "-Djavax.net.ssl.trustStorePassword=changeit",
                "-cp",
                classPath(),
                FirstCall.class.getName(),
                client,
                "https://127.0.0.1:" + nginx.port())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    boolean answered = process.getInputStream().read() >= 0;
    long nanos = System.nanoTime() - start;
    if (!process.waitFor(30, TimeUnit.SECONDS) || !answered || process.exitValue() != 0) {
      process.destroyForcibly();
      throw new IllegalStateException(client + " failed.");
    }
    return nanos / 1e6;
  }

  /** Leaves out the jars of the other benchmarks, which a JVM would have to open and search. */
  private static String classPath() {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, 0))
        .filter(entry -> Path.of(entry).getFileName().toString().matches(NEEDED))
        .collect(Collectors.joining(File.pathSeparator));
  }
}
