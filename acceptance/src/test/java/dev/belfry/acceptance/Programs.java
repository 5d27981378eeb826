package dev.belfry.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** Finds the real servers that some tests start. */
public final class Programs {
  private Programs() {}

  /** Returns a program's path. Without it the test is skipped, or fails if a property is set. */
  public static String find(String name, String requiredProperty) {
    return find(name, name, requiredProperty);
  }

  /** The same, for a program that comes in a Debian package of another name. */
  public static String find(String name, String debianPackage, String requiredProperty) {
    Optional<Path> found =
        Stream.of(
                Stream.of(System.getenv("PATH").split(File.pathSeparator)),
                Stream.of("/usr/sbin"),
                postgresqlFolders())
            .flatMap(folders -> folders)
            .map(folder -> Path.of(folder, name))
            .filter(Files::isExecutable)
            .findFirst();
    String advice = name + " is not installed. Install it with: apt-get install " + debianPackage;
    assertThat(found.isPresent() || !Boolean.getBoolean(requiredProperty)).as(advice).isTrue();
    Assumptions.assumeTrue(found.isPresent(), advice);
    return found.get().toString();
  }

  private static Stream<String> postgresqlFolders() {
    return Stream.ofNullable(new File("/usr/lib/postgresql").listFiles())
        .flatMap(Stream::of)
        .map(version -> version + "/bin");
  }

  public static int freePort() throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return free.getLocalPort();
    }
  }
}
