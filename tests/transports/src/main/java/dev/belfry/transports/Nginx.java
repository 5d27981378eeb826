package dev.belfry.transports;

import dev.belfry.fixtures.Ports;
import dev.belfry.fixtures.Programs;
import dev.belfry.fixtures.Waiting;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A real nginx on loopback, with one port for TLS and HTTP/2 and one for plain HTTP. */
public final class Nginx implements AutoCloseable {
  private static final String CONFIG =
      """
      daemon off; master_process off; pid nginx.pid; error_log error.log;
      events { worker_connections 4096; }
      http {
        log_format calls '$request_method $request_uri $server_protocol';
        access_log calls.log calls;
        client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .; uwsgi_temp_path .; scgi_temp_path .;
        server {
          listen 127.0.0.1:%s ssl http2;
          listen 127.0.0.1:%s backlog=4096;
          ssl_certificate certificate.pem; ssl_certificate_key key.pem; ssl_protocols TLSv1.2 TLSv1.3;
          root files;
          location = /ok { return 200 'ok'; }
          %s
        }
      }
      """;

  private final String program = Programs.find("nginx", "nginx.required");
  private final int securePort = Ports.reserve();
  private final int plainPort = Ports.reserve();
  private final Path folder;
  private Process process;

  public Nginx(Path folder, String directives) throws IOException {
    this.folder = folder;
    Files.createDirectory(files());
    Files.writeString(folder.resolve("certificate.pem"), Tls.CERTIFICATE.certificatePem());
    Files.writeString(folder.resolve("key.pem"), Tls.CERTIFICATE.privateKeyPkcs8Pem());
    Files.writeString(
        folder.resolve("nginx.conf"), CONFIG.formatted(securePort, plainPort, directives));
    start();
  }

  void start() throws IOException {
    process =
        new ProcessBuilder(program, "-p", folder.toString(), "-c", "nginx.conf")
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("output").toFile())
            .start();
    Waiting.until(this::isListening);
  }

  private boolean isListening() {
    if (!process.isAlive()) {
      throw new AssertionError("nginx ended: " + lines("output") + lines("error.log"));
    }
    try (Socket probe = new Socket(InetAddress.getLoopbackAddress(), plainPort)) {
      return probe.isConnected();
    } catch (IOException notYet) {
      return false;
    }
  }

  public String url(boolean secure) {
    return secure ? "https://127.0.0.1:" + securePort : "http://127.0.0.1:" + plainPort;
  }

  Path files() {
    return folder.resolve("files");
  }

  /**
   * Returns the method, target and protocol of each request that has ended, once there are enough.
   */
  public List<String> calls(int atLeast) {
    Waiting.until(() -> lines("calls.log").size() >= atLeast);
    return lines("calls.log");
  }

  private List<String> lines(String file) {
    try {
      return Files.exists(folder.resolve(file))
          ? Files.readAllLines(folder.resolve(file))
          : List.of();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
