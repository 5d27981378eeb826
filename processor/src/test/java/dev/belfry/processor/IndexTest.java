package dev.belfry.processor;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IndexTest {
  @TempDir Path folder;

  private void compile(String name, String source) throws Exception {
    Path file =
        Files.writeString(
            Files.createDirectories(folder.resolve("src")).resolve(name + ".java"),
            "package p; import dev.belfry.annotations.*; import dev.belfry.annotations.http.*; "
                + source);
    String path = System.getProperty("java.class.path");
    String processors =
        String.join(
            ",", Build.processors().stream().map(each -> each.getClass().getName()).toList());
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    OutputStream.nullOutputStream(),
                    null,
                    "-cp",
                    folder + java.io.File.pathSeparator + path,
                    "-processor",
                    processors,
                    "-d",
                    folder.toString(),
                    "-s",
                    Files.createTempDirectory(folder, "generated-").toString(),
                    file.toString()))
        .isZero();
  }

  @Test
  void buildOfOneFileKeepsTheOthersThatAreStillThere() throws Exception {
    compile("A", "class A { @Events(\"in\") interface In { void x(); } }");
    compile("Gone", "@Events interface Gone { void x(); }");
    compile("Far", "@HttpResource interface Far { @Get(\"https://far.test/x\") String x(); }");
    Files.delete(folder.resolve("p/Gone.class"));

    compile("Near", "@HttpResource(\"/near\") interface Near { @Get String x(); }");

    assertThat(Files.readAllLines(folder.resolve("META-INF/belfry/index")))
        .containsExactly(
            "schema\tp.A$In\tp.A_InEmitter\tin",
            "client\tp.Far\tp.FarClient\tabsolute",
            "client\tp.Near\tp.NearClient\trelative");
  }
}
