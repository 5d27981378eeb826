package dev.belfry.processor.events;

import dev.belfry.plugins.Version;
import dev.belfry.processor.BuildOptions;
import dev.belfry.processor.Code;
import dev.belfry.processor.Output;
import dev.belfry.processor.Report;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.TypeElement;

/** Holds a schema to the contract that its project has committed. */
final class ContractCheck {

  private static final String HOW_TO_UPDATE =
      "Make a clean build with -A" + BuildOptions.UPDATE_CONTRACTS + "=true, and commit the file.";

  private final TypeElement type;
  private final SchemaModel schema;
  private final Report report;
  private final ContractTerms terms;

  private final ProcessingEnvironment environment;

  ContractCheck(
      ProcessingEnvironment environment, TypeElement type, SchemaModel schema, Report report) {
    this.environment = environment;
    this.type = type;
    this.schema = schema;
    this.report = report;
    this.terms = new ContractTerms(schema);
  }

  void run(Path folder, boolean update, Output output) {
    Contract now =
        new Contract(
            schema.wire(),
            schema.version(),
            schema.wire() ? new WireTerms(environment, schema).signatures : terms.signatures);
    if (now.terms().isEmpty()) {
      report.error(
          type,
          "Every event of "
              + type.getSimpleName()
              + " has answers, so none crosses processes. Remove @WireContract.");
      return;
    }
    String name = schema.source().canonicalName() + ".contract";
    Path file;
    Contract recorded;
    try {
      file = folder.resolve(name);
      recorded = Files.notExists(file) ? null : Contract.parse(Files.readAllBytes(file));
    } catch (IOException | IllegalArgumentException e) {
      report.error(
          type,
          "The contract "
              + name
              + " in "
              + folder
              + " cannot be read. "
              + e.getMessage()
              + " Restore it from version control.");
      return;
    }
    if (recorded != null) {
      compare(recorded, name);
    }
    if (update && !now.equals(recorded)) {
      output.addProjectFile(file, now.format());
      new MadeUpNames(schema, report, environment.getElementUtils()).noteInContract();
    } else if (recorded == null) {
      report.error(
          type, type.getSimpleName() + " has no contract in " + folder + ". " + HOW_TO_UPDATE);
    } else if (report.isClean() && !now.equals(recorded)) {
      report.note(
          name
              + " is out of date, so what is new in "
              + type.getSimpleName()
              + " is not protected yet. "
              + HOW_TO_UPDATE);
    }
  }

  private void compare(Contract recorded, String file) {
    Version was = version(recorded.version());
    Version is = version(schema.version());
    if (is.compareTo(was) < 0) {
      report.error(
          type,
          type.getSimpleName()
              + " has gone back from version "
              + was
              + ", which "
              + file
              + " records. Keep that version, or raise it.");
      return;
    }
    if (is.major() > was.major() || (was.major() == 0 && is.minor() > was.minor())) {
      return;
    }
    String next = was.major() == 0 ? "0." + (was.minor() + 1) + ".0" : (was.major() + 1) + ".0.0";
    String advice =
        " That breaks " + file + ". Undo it, or raise the version in @Events to " + next + ".";
    // By the file's own mode, so that a change of mode lets no break through.
    if (recorded.wire()) {
      String minor = was.major() + "." + (was.minor() + 1) + ".0";
      WireTerms wire = new WireTerms(environment, schema);
      for (WireChanges.Change change : WireChanges.between(recorded.terms(), wire.signatures)) {
        if (change.breaks() || is.minor() == was.minor()) {
          report.error(
              wire.declarations.getOrDefault(change.term(), type),
              change.text()
                  + (change.breaks()
                      ? advice
                      : " Receivers tell that by the version in @Events. Raise it to "
                          + minor
                          + "."));
        }
      }
      return;
    }
    recorded
        .terms()
        .forEach(
            (term, signature) ->
                breakage(term, signature, recorded)
                    .ifPresent(
                        change ->
                            report.error(
                                terms.declarations.getOrDefault(term, type), change + advice)));
  }

  private static Version version(String text) {
    return Version.parse(text.isEmpty() ? "0.0.0" : text);
  }

  private Optional<String> breakage(String term, String was, Contract recorded) {
    String is = terms.signatures.get(term);
    String[] kindAndName = term.split(" ", 2);
    String subject = Code.capitalized(kindAndName[0]) + " '" + kindAndName[1] + "' ";
    if (is == null) {
      return kindAndName[0].equals("event")
          ? Optional.of(subject + removal(was, recorded))
          : changeOfKind(subject, kindAndName);
    }
    if (kindAndName[0].equals("enum") || kindAndName[0].equals("sealed")) {
      List<String> lost = items(was).stream().filter(item -> !items(is).contains(item)).toList();
      return lost.isEmpty()
          ? Optional.empty()
          : Optional.of(subject + "has lost " + String.join(", ", lost) + ".");
    }
    List<String> changes = new ArrayList<>();
    List<String> before = List.of(was.split(" -> ", 2));
    List<String> after = List.of(is.split(" -> ", 2));
    for (int part = 0; part < after.size(); part++) {
      if (!squeezed(before.get(part)).equals(squeezed(after.get(part)))) {
        String what = part == 1 ? "return type" : after.size() == 1 ? "components" : "parameters";
        changes.add("its " + what + " from " + before.get(part) + " to " + after.get(part));
      }
    }
    return changes.isEmpty()
        ? Optional.empty()
        : Optional.of(subject + "has changed " + String.join(", and ", changes) + ".");
  }

  private String removal(String signature, Contract recorded) {
    return terms.signatures.entrySet().stream()
        .filter(
            term ->
                term.getValue().equals(signature) && !recorded.terms().containsKey(term.getKey()))
        .findFirst()
        .map(renamed -> "was removed, or renamed to '" + renamed.getKey().split(" ", 2)[1] + "'.")
        .orElse("was removed.");
  }

  /**
   * A type that is no longer carried is reported through what carried it. One that still is has
   * changed its kind.
   */
  private Optional<String> changeOfKind(String subject, String[] kindAndName) {
    Pattern mention = Pattern.compile("(?<![\\w.])" + Pattern.quote(kindAndName[1]) + "(?![\\w.])");
    return terms.signatures.values().stream()
            .anyMatch(signature -> mention.matcher(signature).find())
        ? Optional.of(subject + "has become another kind of type.")
        : Optional.empty();
  }

  private static List<String> items(String list) {
    return Stream.of(list.split("[(), ]+", 0)).filter(item -> !item.isEmpty()).toList();
  }

  private static String squeezed(String signature) {
    return signature.replaceAll(" ?([(),<>\\[\\]]) ?", "$1");
  }
}
