package dev.belfry.processor;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.TypeElement;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Types that do not exist when Belfry's processors first look. */
class LateTypesTest {
  /** Writes one source file in each round. */
  private static final class Slow extends AbstractProcessor {
    private final Iterator<String> sources;

    Slow(String... sources) {
      this.sources = List.of(sources).iterator();
    }

    @Override
    public Set<String> getSupportedAnnotationTypes() {
      return Set.of("*");
    }

    @Override
    public SourceVersion getSupportedSourceVersion() {
      return SourceVersion.latest();
    }

    @Override
    public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
      if (sources.hasNext()) {
        String source = sources.next();
        try (Writer out =
            processingEnv
                .getFiler()
                .createSourceFile("p." + source.split(" ", 3)[1])
                .openWriter()) {
          out.write("package p; public " + source);
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
      return false;
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "@Events interface A { Late one(List<? extends Late[]> late) throws Oops; } class U { AEmitter generated; }",
        "@Events interface A extends Parent {} class U { AEmitter.InheritedListener generated; }",
        "@Events(value = Names.NAME, version = Names.VERSION) interface A { @EventName(Names.NAME) void b(); } class U { AEmitter generated; }",
        "@HttpResource interface A { @Post Optional<Late> one(@Body Late late, @Query Page page); record Page(Names late) {} } class U { AClient generated; }",
        "@HttpResource interface A extends Parent {} class U { AClient generated; }",
        "@HttpResource(Names.NAME) interface A { @Get(Names.NAME) @WithHeaders({\"A: \" + Names.NAME}) @Timeout(millis = Names.NUMBER) @Skip(Step.class) void b(@Query(Names.NAME) int c); } class U { AClient generated; }",
        "@Plugin(name = Names.NAME, requires = {\"x:\" + Names.VERSION}) class A extends Base2 {} class U { ADescriptor generated; }",
        "class A { @On(events = Schema2.class, value = Names.NAME, order = Names.NUMBER) void b(Late late) {} } class U { AListeners generated; }",
      })
  void typeFromALaterRoundIsWaitedFor(String source) {
    Slow slow =
        new Slow(
            "class Filler {}",
            "record Late () {}",
            "class Oops extends Exception { private static final long serialVersionUID = 1; }",
            "interface Parent { @dev.belfry.annotations.http.Get void inherited(); }",
            "interface Names { String NAME = \"name\"; String VERSION = \"1.0.0\"; int NUMBER = 5; }",
            "interface Step extends dev.belfry.http.Interceptor {}",
            "class Base2 implements dev.belfry.plugins.Extension { public void start(dev.belfry.plugins.PluginContext c) {} }");

    Build.of(
            "package p; " + source,
            "package p; @Events interface Schema2 { void name(Late late); }")
        .options("-Xlint:-auxiliaryclass")
        .before(slow)
        .clean();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "@Events interface A { void b(List<Never> never); }",
        "@Events interface A extends Never {}",
        "@Events(Never.NAME) interface A { void b(); }",
        "@HttpResource interface A { @Get Never b(); }",
        "@Plugin(name = \"a\") class A extends Never {}",
        "class A { @On(events = Never.class, value = \"a\") void b() {} }"
      })
  void typeThatNeverAppearsGetsOneErrorThatNamesIt(String source) {
    assertThat(Build.of("package p;\n" + source).errors())
        .singleElement()
        .asString()
        .startsWith("A.java:2: ")
        .contains("Never");
  }

  @Test
  void typeThatOnlyAClassFileNamesGetsOneErrorToo(@TempDir Path library) throws IOException {
    Build.of(
            "package lib; public interface Parent { void b(Never never); }",
            "package lib; public class Never {}")
        .into(library);
    Files.delete(library.resolve("lib/Never.class"));

    assertThat(
            Build.of("package p;\n@Events interface A extends lib.Parent {}")
                .against(library)
                .errors())
        .singleElement()
        .asString()
        .startsWith("A.java:2: ")
        .contains("lib.Never");
  }

  @Test
  void autoValueAndLombokWorkBesideUs(@TempDir Path folder) throws IOException {
    Path source =
        Javac.source(
            folder,
            "p/Shop.java",
            """
        package p;
        import dev.belfry.annotations.*;
        import dev.belfry.annotations.http.*;
        class Shop {
          @com.google.auto.value.AutoValue abstract static class Price { abstract int cents(); }
          @lombok.Builder @lombok.ToString static class Cart { String owner; }
          @Events interface Till { AutoValue_Shop_Price priced(Cart.CartBuilder cart); }
          @HttpResource interface Api { @Post AutoValue_Shop_Price price(@Body Cart.CartBuilder cart, @Query Cart printed); }
          @Plugin(name = "p") @lombok.NoArgsConstructor static class Extra implements dev.belfry.plugins.Extension {
            Extra(int unused) {}
            public void start(dev.belfry.plugins.PluginContext context) {}
          }
          int use() { return Shop_TillEmitter.create().emit().priced(Cart.builder()).cents() + Shop_ApiClient.class.hashCode(); }
        }
        """);
    String others =
        "com.google.auto.value.processor.AutoValueProcessor,lombok.launch.AnnotationProcessorHider$AnnotationProcessor";

    for (String processors :
        List.of(others + "," + Javac.processors(), Javac.processors() + "," + others)) {
      assertThat(
              Javac.tool(
                  "javac",
                  "-d",
                  Files.createTempDirectory(folder, "out"),
                  "-cp",
                  System.getProperty("java.class.path"),
                  "-processor",
                  processors,
                  source))
          .doesNotContain("error");
    }
  }
}
