package dev.belfry.examples.xml;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class XmlSummaryTest {
  @TempDir Path folder;
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();

  private int run(Path file) {
    return XmlSummary.run(
        file.toString(), new PrintStream(out, true, UTF_8), new PrintStream(err, true, UTF_8));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16"})
  void summarisesAFile(String encoding) throws IOException {
    String xml = "<?go now?><a xmlns='urn:x' id='1'><b n='2'>héllo</b><b><c/></b></a>";
    Path file = Files.writeString(folder.resolve("a.xml"), xml, Charset.forName(encoding));

    assertThat(run(file)).isZero();
    assertThat(out.toString(UTF_8).lines().skip(1))
        .containsExactly(
            "  elements:   4, nested 3 deep",
            "  attributes: 2",
            "  text:       5 characters",
            "  commonest:  b (2), a (1), c (1)",
            "  namespaces: urn:x",
            "  also heard: {endDocument=1, processingInstruction=1, setDocumentLocator=1, startDocument=1}");
  }

  @Test
  void missingFileGivesOneLine() {
    assertThat(run(folder.resolve("gone.xml"))).isEqualTo(2);
    assertThat(err.toString(UTF_8)).hasLineCount(1).contains("gone.xml: no such file");
  }

  @Test
  void brokenFileGivesOneLineWithItsPosition() throws IOException {
    assertThat(run(Files.writeString(folder.resolve("a.xml"), "<a>\n<b></a>"))).isEqualTo(2);
    assertThat(err.toString(UTF_8)).hasLineCount(1).contains("a.xml:2: ");
    assertThat(out.size()).isZero();
  }

  @Test
  void externalEntityIsNotRead() throws IOException {
    Path other = Files.writeString(folder.resolve("other.txt"), "private");
    String xml = "<!DOCTYPE a [<!ENTITY e SYSTEM '" + other.toUri() + "'>]><a>&e;</a>";

    assertThat(run(Files.writeString(folder.resolve("a.xml"), xml))).isZero();
    assertThat(out.toString(UTF_8)).contains("0 characters", "skippedEntity=1");
  }
}
