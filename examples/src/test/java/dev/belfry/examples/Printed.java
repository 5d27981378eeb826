package dev.belfry.examples;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;

/** Captures what a program prints. */
public final class Printed {
  private Printed() {}

  /** A program's main method. */
  public interface Main {
    void run(String[] args) throws Exception;
  }

  /** Runs a program with no arguments, and returns the lines that it printed. */
  public static List<String> by(Main main) throws Exception {
    PrintStream original = System.out;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    System.setOut(new PrintStream(printed, true, UTF_8));
    try {
      main.run(new String[0]);
    } finally {
      System.setOut(original);
    }
    return printed.toString(UTF_8).lines().toList();
  }
}
