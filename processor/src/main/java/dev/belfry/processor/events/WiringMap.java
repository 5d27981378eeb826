package dev.belfry.processor.events;

import dev.belfry.processor.events.WiringModel.Hearing;
import dev.belfry.processor.events.WiringModel.Turn;
import java.util.stream.Collectors;

/** Writes who hears each event of a wiring, as Markdown: a Mermaid diagram and a table. */
final class WiringMap {
  private WiringMap() {}

  static String write(WiringModel wiring) {
    return "# Who hears what in "
        + wiring.source().simpleName()
        + "\n\n"
        + diagram(wiring)
        + "\n"
        + table(wiring);
  }

  /** Draws a chain for each event. With one node for each method, the arrows would cross. */
  private static String diagram(WiringModel wiring) {
    StringBuilder text = new StringBuilder("```mermaid\nflowchart LR\n");
    int nodes = 0;
    for (Hearing hearing : wiring.events()) {
      text.append("  n" + ++nodes + "([\"" + escape(hearing.event().name()) + "\"])");
      for (Turn turn : hearing.turns()) {
        text.append(" --> n" + ++nodes + "[\"" + escape(name(turn)) + "\"]");
      }
      text.append(
          hearing.turns().isEmpty() ? " -.-> n" + ++nodes + "[\"nobody\"]:::unheard\n" : "\n");
    }
    return text.append("  classDef unheard stroke:#c00,stroke-width:2px,stroke-dasharray:4\n```\n")
        .toString();
  }

  /** Mermaid reads a label as HTML and Markdown, and takes any character by its number. */
  private static String escape(String label) {
    return label
        .codePoints()
        .mapToObj(
            c ->
                Character.isLetterOrDigit(c) || ".,()- ".indexOf(c) >= 0
                    ? Character.toString(c)
                    : "#" + c + ";")
        .collect(Collectors.joining());
  }

  private static String table(WiringModel wiring) {
    StringBuilder text = new StringBuilder("| Event | Listeners, in call order |\n|---|---|\n");
    for (Hearing hearing : wiring.events()) {
      String listeners =
          hearing.turns().stream()
              .map(turn -> code(name(turn)) + (turn.listener().once() ? " (once)" : ""))
              .collect(Collectors.joining(", "));
      text.append(
          "| "
              + code(hearing.event().name())
              + " | "
              + (listeners.isEmpty() ? "**Nobody**" : listeners)
              + " |\n");
    }
    return text.toString();
  }

  private static String code(String text) {
    String cell = text.replace("|", "\\|");
    return text.contains("`") ? "`` " + cell + " ``" : "`" + cell + "`";
  }

  /** Returns the component and the method, with its parameters only if it is overloaded. */
  private static String name(Turn turn) {
    String label = turn.listener().label();
    String parameters =
        turn.listener().casts().isEmpty() ? "" : label.substring(label.indexOf('('));
    return turn.component().name() + "." + turn.listener().method().getSimpleName() + parameters;
  }
}
