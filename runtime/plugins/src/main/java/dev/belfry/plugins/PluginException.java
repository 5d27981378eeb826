package dev.belfry.plugins;

import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Plugins could not be installed, started or stopped, or a requirement is not met. */
public final class PluginException extends IllegalStateException {
  private static final long serialVersionUID = 1L;

  private final String[] problems;

  PluginException(String summary, List<String> problems, @Nullable Throwable cause) {
    super(problems.stream().collect(Collectors.joining("\n  - ", summary + ":\n  - ", "")), cause);
    this.problems = problems.toArray(String[]::new);
  }

  /** Returns each problem that the message lists. */
  public List<String> problems() {
    return List.of(problems);
  }
}
