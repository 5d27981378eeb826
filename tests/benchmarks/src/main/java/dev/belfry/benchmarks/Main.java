package dev.belfry.benchmarks;

import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/**
 * Runs JMH with the arguments given, and then prints each comparison that the run has figures for.
 */
public final class Main {
  private Main() {}

  public static void main(String[] args) throws Exception {
    CommandLineOptions options = new CommandLineOptions(args);
    if (options.shouldHelp()
        || options.shouldList()
        || options.shouldListWithParams()
        || options.shouldListProfilers()) {
      org.openjdk.jmh.Main.main(args);
      return;
    }
    Figures figures =
        new Figures(
            new Runner(new OptionsBuilder().parent(options).shouldFailOnError(true).build()).run());
    System.out.println();
    Comparisons.all()
        .forEach(comparison -> comparison.describe(figures::find).ifPresent(System.out::println));
  }
}
