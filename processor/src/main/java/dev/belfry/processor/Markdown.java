package dev.belfry.processor;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.lang.model.element.Element;
import javax.lang.model.util.Elements;

/** Comments that start with three slashes, which JDK 23 and later read as Markdown. */
final class Markdown {
  /** A fence, an indented block after an empty line, a span, or the start of type arguments. */
  private static final Pattern CODE =
      Pattern.compile(
          "(?ms)^[ \\t>]*(`{3,}|~{3,})[^\\n`]*\\n(?<fenced>.*?)(?:^[ \\t>]*\\1[`~]* *$|\\z)"
              + "|(?:\\A|(?<=\\n\\n))(?<indented>(?:(?: {4}| *\\t)[^\\n]*\\n?)++)"
              // A block tag ends its paragraph, and so any span that a stray tick has begun.
              + "|(?<ticks>`++)(?<span>(?:(?!\\n\\s*@|\\n\\n).)+?)(?<!`)\\k<ticks>(?!`)"
              + "|\\{@\\w+[^{}]*}"
              + "|(?<=\\w)(?<arguments><)(?=[\\p{Lu}?]|\\w+[.\\[,]|(?!br>|p>)(?<tag>\\w+)>(?!.*</\\k<tag>>))");

  private Markdown() {}

  /** By reflection, since the processor is built for a JDK that lacks the method. */
  static boolean isUsedBy(Element element, Elements elements) {
    try {
      return String.valueOf(
              Elements.class
                  .getMethod("getDocCommentKind", Element.class)
                  .invoke(elements, element))
          .equals("END_OF_LINE");
    } catch (ReflectiveOperationException olderCompiler) {
      return false;
    }
  }

  /** Escapes its code, so that none of that is taken for HTML or a tag. */
  static String asJavadoc(String comment) {
    return CODE.matcher(comment)
        .replaceAll(
            found ->
                Matcher.quoteReplacement(
                    IntStream.of(2, 3, 5, 6)
                        .mapToObj(found::group)
                        .filter(Objects::nonNull)
                        .findFirst()
                        .map(Markdown::escape)
                        .orElse(found.group())));
  }

  private static String escape(String code) {
    return code.replace("&", "&amp;").replace("<", "&lt;").replace("@", "&#64;");
  }
}
