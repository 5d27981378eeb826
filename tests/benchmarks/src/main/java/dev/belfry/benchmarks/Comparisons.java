package dev.belfry.benchmarks;

import static dev.belfry.benchmarks.Comparison.Measure.BYTES;
import static dev.belfry.benchmarks.Comparison.Measure.SPEED;
import static dev.belfry.benchmarks.Comparison.Measure.TIME;

import dev.belfry.benchmarks.Comparison.Measure;
import dev.belfry.benchmarks.events.Workload;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Every comparison that the page on performance states, and the target that it is held to. */
final class Comparisons {
  private final List<Comparison> all = new ArrayList<>();

  private Comparisons() {}

  static List<Comparison> all() {
    Comparisons table = new Comparisons();
    table.applications();
    table.features();
    table.costs();
    table.queues();
    table.outbox();
    table.others();
    return table.all;
  }

  private void add(
      String title, Measure measure, @Nullable Double target, String ours, String... peers) {
    all.add(new Comparison(title, ours, List.of(peers), measure, target));
  }

  private void applications() {
    application("1 typed listener", "one", SPEED, null, null);
    application("4 typed listeners", "four", SPEED, 3.0, null);
    application("4 typed and a wildcard", "wildcard", SPEED, 1.25, 96.0);
    application("4 typed, statistics on", "statistics", SPEED, 1.25, 0.0);
    application("4 typed, nesting guard on", "guard", TIME, 2.0, null);
    application("10 typed", "ten", SPEED, 2.0, null);
    application("10 wired", "tenWired", SPEED, 5.0, 0.0);
    application("8 buses with a wiring each", "eightWirings", SPEED, 2.0, null);
    for (String place : List.of("jar", "folder")) {
      String run = "Startup.round[" + place + "]:";
      add(
          "First event from a " + place + ", wired, ms",
          TIME,
          0.45,
          run + "wired",
          run + "greenrobot");
      add(
          "First event from a " + place + ", to a lambda, ms",
          TIME,
          0.45,
          run + "belfry",
          run + "greenrobot");
    }
  }

  private void application(
      String title,
      String setting,
      Measure measure,
      @Nullable Double target,
      @Nullable Double bytes) {
    String run = "Application.inTurns[" + setting + "]:";
    add(
        title + ", ns",
        measure,
        target,
        run + "belfry",
        run + "neoForgeMethods",
        run + "neoForgeConsumers",
        run + "lambdaEvents");
    add(title, BYTES, bytes, run + "belfryBytes");
  }

  private void features() {
    for (String listeners : List.of("1", "10")) {
      String run = "OneClass.inTurns[" + listeners + "]:";
      for (String peer :
          List.of(
              "loop", "neoForge", "lambdaEvents", "greenrobot", "spring", "guava", "mbassador")) {
        add(listeners + " of one class, ns", SPEED, null, run + "belfry", run + peer);
      }
    }
    add("A wildcard alone, ns", SPEED, 1.0, "Features.wildcardListener", "OneClass.greenrobot[1]");
    add("An emit by name, ns", SPEED, 1.0, "Features.byName", "OneClass.greenrobot[1]");
    add("History on, ns", SPEED, 1.0, "Features.history", "OneClass.guava[1]");
    add(
        "4 classes on 1 emitter, ns",
        SPEED,
        2.0,
        "DistinctClasses.belfry[1]",
        "DistinctClasses.loop[1]");
    add(
        "4 classes on 8 emitters, ns",
        SPEED,
        null,
        "DistinctClasses.belfry[8]",
        "DistinctClasses.loop[8]");
    add(
        "Two threads on one emitter, ns",
        TIME,
        null,
        "SharedEmitter.twoThreads",
        "SharedEmitter.oneThread");
    add(
        "Adding and closing 100,000, us",
        TIME,
        15.0,
        "Churn.addThenClose[100000]",
        "Churn.addThenClose[10000]");
  }

  private void costs() {
    for (String kind : List.of("one", "five", "lambda", "registered", "wildcard")) {
      String run = "Cost.round[" + kind + "]:";
      boolean unused = kind.equals("one") || kind.equals("five");
      add("An emitter keeps, " + kind, BYTES, unused ? 200.0 : 800.0, run + "belfryBytes");
      add("Making it, " + kind + ", ns", TIME, unused ? 1.0 : null, run + "belfry", run + "guava");
    }
    for (Workload workload : Workload.values()) {
      String run = "Growth.round[" + workload + "]:";
      add("Ten times the " + workload + ", us", TIME, 14.0, run + "many", run + "few");
    }
  }

  private void queues() {
    add("16 at once by key, us", SPEED, 0.8, "Concurrency.belfry", "Concurrency.plainPool");
    add("Queued, ns", SPEED, 2.0, "Async.batch[belfry]", "Async.batch[guava]");
    for (String peer : List.of("disruptorBlocking", "disruptorYielding")) {
      add("Queued, ns", SPEED, null, "Async.batch[belfry]", "Async.batch[" + peer + "]");
      for (String pause : List.of("0", "200")) {
        for (String percentile : List.of("p50", "p99")) {
          String run = "Latency.one[" + pause + ",%s]:" + percentile;
          add(
              "Latency after " + pause + " us, ns",
              TIME,
              null,
              run.formatted("belfry"),
              run.formatted(peer));
        }
      }
    }
  }

  private void outbox() {
    for (String peer : List.of("modulith", "modulithLight")) {
      add("Through the outbox, us", SPEED, 2.0, "Outbox.round:belfry", "Outbox.round:" + peer);
    }
    add("Draining a million rows, s", TIME, 12.0, "Drain.drain[1000000]", "Drain.drain[100000]");
  }

  private void others() {
    String http = "Client.round[1]:";
    add("On Apache, us", TIME, 1.1, http + "belfryApache", http + "apacheByHand");
    for (String peer : List.of("feignApache", "feign", "retrofit")) {
      add("On Apache, us", SPEED, 1.3, http + "belfryApache", http + peer);
    }
    add("On OkHttp, us", SPEED, null, http + "belfryOkHttp", http + "retrofit");
    add("On the JDK's client, us", SPEED, 0.8, http + "belfryJdk", http + "retrofit");
    add(
        "The first call of a JVM, ms",
        TIME,
        0.9,
        "FirstCall.round:okHttpGson",
        "FirstCall.round:retrofitGson");
    String load = "Client.round[16]:";
    add("16 threads on Apache, us", SPEED, 1.5, load + "belfryApache", load + "retrofit");
    add("16 threads on OkHttp, us", SPEED, 1.0, load + "belfryOkHttp", load + "retrofit");
    add("16 threads on the JDK's, us", SPEED, 0.5, load + "belfryJdk", load + "retrofit");
    add("16 threads on the JDK's, us", SPEED, null, load + "belfryJdk", load + "jdkByHand");
    for (String transport : List.of("Apache", "OkHttp", "Jdk")) {
      add(
          "A streamed event on " + transport + ", ns",
          SPEED,
          1.0,
          "Stream.round:belfry" + transport,
          "Stream.round:okHttpSse");
    }
    add("Over NATS, us", SPEED, 0.9, "Bridge.round:belfry", "Bridge.round:byHand");
    add(
        "Over Kafka, against code by hand, us",
        SPEED,
        0.9,
        "Kafka.round[0]:belfry",
        "Kafka.round[0]:peer");
    add(
        "Over Kafka with a slow listener, against Spring, us",
        SPEED,
        8.0,
        "Kafka.round[5]:belfry",
        "Kafka.round[5]:peer");
    for (String kind : List.of("events", "client")) {
      String run = "Compile.compile[" + kind + ",%d]";
      add("Compiling 1,000 methods, ms", TIME, 12.0, run.formatted(1000), run.formatted(100));
    }
  }
}
