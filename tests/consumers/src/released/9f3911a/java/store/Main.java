package store;

import java.util.Objects;

/** Uses what this release added, and fails on the first wrong result. */
public final class Main {
  private Main() {}

  public static void main(String[] args) throws Exception {
    Wirings.run();
    Streams.run();
    Stored.run();
    Application.run();
    System.out.println("The released wirings, streams, outbox, metrics and starter work.");
  }

  static void expect(Object expected, Object actual) {
    if (!Objects.equals(expected, actual)) {
      throw new AssertionError("Expected " + expected + " but got " + actual);
    }
  }
}
