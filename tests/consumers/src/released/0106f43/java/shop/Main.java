package shop;

import java.util.Objects;

/** Uses each kind of generated code, and fails on the first wrong result. */
public final class Main {
  private Main() {}

  public static void main(String[] args) throws Exception {
    Emitters.run();
    Clients.run();
    Plugins.run();
    System.out.println("The released emitters, clients and plugins work.");
  }

  static void expect(Object expected, Object actual) {
    if (!Objects.equals(expected, actual)) {
      throw new AssertionError("Expected " + expected + " but got " + actual);
    }
  }
}
