package dev.belfry.processor;

import com.palantir.javapoet.CodeBlock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.util.Elements;
import org.jspecify.annotations.Nullable;

/**
 * A doc comment as plain text. Markup is not carried into generated code, where its links would not
 * resolve and its mistakes would be reported again.
 *
 * @param description the text before the block tags
 * @param parameters the text of each {@code @param}, by name
 */
public record Docs(String description, Map<String, String> parameters) {
  private static final Pattern BLOCK_TAG = Pattern.compile("(?m)^\\s*(?=@[a-z]+\\b)");
  private static final Pattern PARAM = Pattern.compile("(?s)@param\\s+(\\S+)\\s+(.*)");
  private static final Pattern MARKUP =
      Pattern.compile(
          "\\{@(\\w+)\\s*((?:[^{}]++|\\{[^{}]*+})*+)}"
              + "|</?(?i:(p|br|li|ul|ol|pre|h\\d)|a|b|i|em|strong|code|tt)\\b[^<>]*>"
              + "|&(lt|gt|amp|quot|#\\d{1,4});");
  private static final int LINE_LENGTH = 88;

  /** Reads the first of these elements' comments that has a description. */
  public static Docs of(List<? extends Element> candidates, Elements elements) {
    List<Docs> all =
        candidates.stream()
            .map(element -> comment(element, elements))
            .filter(Objects::nonNull)
            .map(Docs::parse)
            .toList();
    return Stream.concat(all.stream().filter(docs -> !docs.description.isEmpty()), all.stream())
        .findFirst()
        .orElse(new Docs("", Map.of()));
  }

  private static @Nullable String comment(Element element, Elements elements) {
    String comment = elements.getDocComment(element);
    return comment != null && Markdown.isUsedBy(element, elements)
        ? Markdown.asJavadoc(comment)
        : comment;
  }

  private static Docs parse(String comment) {
    // An inline tag may hold lines that start with an annotation; joined up, they start no block.
    String joined =
        MARKUP
            .matcher(comment)
            .replaceAll(found -> Matcher.quoteReplacement(found.group().replace('\n', ' ')));
    String[] blocks = BLOCK_TAG.split(".\n" + joined, -1);
    Map<String, String> parameters = new HashMap<>();
    for (String block : blocks) {
      Matcher param = PARAM.matcher(block);
      if (param.matches()) {
        parameters.put(param.group(1), plain(param.group(2)));
      }
    }
    return new Docs(plain(blocks[0].substring(1)), Map.copyOf(parameters));
  }

  private static String plain(String text) {
    return MARKUP
        .matcher(text)
        .replaceAll(found -> Matcher.quoteReplacement(plain(found)))
        .replaceAll("\\s+", " ")
        .strip();
  }

  private static String plain(MatchResult markup) {
    if (markup.group(1) != null) {
      String content = markup.group(2);
      return markup.group(1).startsWith("link")
          ? content.replaceFirst("^[^\\s(]+(\\(.*?\\))?\\s+(?=\\S)|^#", "")
          : content;
    }
    String entity = markup.group(4);
    if (entity == null) {
      return markup.group(3) != null ? " " : "";
    }
    return switch (entity) {
      case "lt" -> "<";
      case "gt" -> ">";
      case "amp" -> "&";
      case "quot" -> "\"";
      default -> Character.toString(Math.max(' ', Integer.parseInt(entity.substring(1))));
    };
  }

  /** Writes plain text as lines of Javadoc in which every character stays text. */
  public static CodeBlock javadoc(String text) {
    String escaped =
        text.replace("&", "&amp;")
            .replace("<", "&lt;")
            .replace(">", "&gt;")
            .replace("@", "&#64;")
            .replace("\\", "&#92;")
            .replace("*/", "*&#47;")
            .replace("/*", "&#47;*");
    StringBuilder lines = new StringBuilder();
    int lineStart = 0;
    for (String word : escaped.split(" ", -1)) {
      if (lines.length() > lineStart) {
        boolean full = lines.length() - lineStart + word.length() >= LINE_LENGTH;
        lines.append(full ? '\n' : ' ');
        lineStart = full ? lines.length() : lineStart;
      }
      lines.append(word);
    }
    return CodeBlock.of("$L\n", lines.toString());
  }
}
