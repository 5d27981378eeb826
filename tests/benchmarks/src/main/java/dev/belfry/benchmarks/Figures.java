package dev.belfry.benchmarks;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.results.RunResult;

/**
 * The results of a run, by names such as {@code Async.batch[guava]} or {@code
 * Client.round:retrofit}: the benchmark, the values of its parameters, and a counter or percentile.
 */
final class Figures {
  private final Map<String, Double> byName = new HashMap<>();

  Figures(Collection<RunResult> runs) {
    for (RunResult run : runs) {
      BenchmarkParams params = run.getParams();
      String values =
          params.getParamsKeys().stream().map(params::getParam).collect(Collectors.joining(","));
      String name =
          params.getBenchmark().replaceFirst(".*\\.(\\w+)Benchmark\\.", "$1.")
              + (values.isEmpty() ? "" : "[" + values + "]");
      byName.put(name, run.getPrimaryResult().getScore());
      byName.put(name + ":p50", run.getPrimaryResult().getStatistics().getPercentile(50));
      byName.put(name + ":p99", run.getPrimaryResult().getStatistics().getPercentile(99));
      // JMH adds counters up over the forks, but each of ours is an average already.
      run.getSecondaryResults()
          .forEach(
              (counter, result) ->
                  byName.put(name + ":" + counter, result.getStatistics().getMean()));
    }
  }

  Optional<Double> find(String name) {
    return Optional.ofNullable(byName.get(name));
  }
}
