package dev.belfry.processor.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.processor.Build;
import dev.belfry.processor.Golden;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ClientMistakesTest {
  static final String HEAD =
      "package api; import dev.belfry.annotations.http.*; import dev.belfry.http.*; ";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          @Get("/{userId}") void m(String userid);               | fills the path variable 'userId'. Did you mean 'userid'?
          @Get("/:id") void m();                                 | fills the path variable 'id'
          @Get("/") void m(String id);                           | Parameter 'id' is not used
          @Get("/{a}") void m(int a, @Path("a") int b);          | Two parameters fill
          void m();                                              | has no verb
          @Get @Post void m();                                   | has the verbs @Get and @Post
          @Post void m(@Body String a, @Body String b);          | has 2 @Body parameters
          @Get void m(@Field String a);                          | is a GET, which cannot have a form
          @Verb(method = "A B") void m();                        | is not a method that can be sent
          @Get("/a") void m(Url page);                           | only if the verb has no path
          @Get void m(@Header("X") Headers a);                   | would not be used
          @Get void m(@Query(value = "x", nameOnly = true) String a); | would not be used
          @Get void m(@Query(join = ",") List<Map<String, String>> a); | has no form as text
          @Get void m(@Query java.io.InputStream a);             | has no form as text
          record R(int a) {} @Get("/{r}") void m(R r);           | no form as one path value
          @Get @WireFormat(formatters = String.class) void m();  | cannot be a formatter
          record R(@Header String a) {} @Get void m(@Query("r") R r); | can only give it a name
          @Get FutureTask<String> m();                           | Return T or CompletableFuture<T>
          @Get Optional<SubmissionPublisher<String>> m();        | which a client cannot give
          @Head void m(@Field String a);                         | is a HEAD, which cannot have a body
          @Post void m(@Body String a, @Field String b);         | Keep one kind
          @Post void m(@Query @Header String a);                 | is both @Query and @Header
          @Get("/{a") void m(String a);                          | a brace is not part of a variable
          @Get("/a b") void m();                                 | must be written as %20
          @Get("/a/../b") void m();                              | '..' segment
          @Get("/a?b={c}") void m(String c);                     | Send it as a query parameter
          @Get("https://{host}/a") void m(String host);          | host of a URL
          @Get @WithHeaders("Accept") void m();                  | Write it as 'Name: value'
          @Get @WithHeaders("A: b\\nC: d") void m();             | cannot be sent
          @Get void m(@Header("A B") String a);                  | is not a header's name
          @Get void m(@Query NoSuchType a);                 | cannot find symbol
          @Get void m(@Query List<Timer> a);                     | java.util.Timer has no form as text
          @Get("/{a}") void m(List<String> a);                   | no form as one path value
          @Get void m(@Header("x") Map<String, String> a);       | would not be used
          @Get CompletableFuture<dev.belfry.http.EventStream<String>> m(); | which a client cannot give
          @Get dev.belfry.http.EventStream<Void> m();            | cannot be read as java.lang.Void
          @Head Flow.Publisher<String> m();                      | has no events
          @Streamed @Get String m();                             | returns no stream of events
          @Streamed(maxEventSize = 0) @Get Flow.Publisher<String> m(); | largest size of an event
          @Get Future<String> m();                               | which a client cannot give
          @Head String m();                                      | Return void or Response<Void>
          @Get <T> T m();                                        | is generic
          @Get @Timeout(millis = 0) void m();                    | at least 1
          @Get @Skip(String.class) void m();                     | is not an interceptor
          @Get void n(); @Get default void m() {}                | sends no request
          """)
  void mistakeGetsOneErrorOnItsLine(String method, String advice) {
    assertThat(Build.of(HEAD + "\n@HttpResource interface Api {\n" + method + "\n}").errors())
        .singleElement()
        .asString()
        .startsWith("Api.java:3: ")
        .contains(advice);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          throws   | @Get void m() throws java.io.IOException;               | catch HttpException
          returns  | @Get java.util.stream.Stream<String> m();               | Return List<T>
          returns  | @Get CompletableFuture<retrofit2.Response<String>> m(); | dev.belfry.http.Response<T>
          body     | @Get void m(@Body String a);                            | is a GET with a body
          foreign  | @Get @retrofit2.http.Streaming void m();                | has no effect here
          spelling | @Get void m(@Query List<Printed> a);                    | EnumText.NAME
          spelling | @Get("/{a}") void m(Renamed a);                         | EnumText.NAME
          spelling | @Post void m(@Field Map<Renamed, String> a);            | EnumText.NAME
          spelling | @Get void m(@Query Tagged tagged);                      | not as tags[key]
          spelling | @Get void m(@Query Partly partly);                      | @JsonIgnore has no effect
          spelling | @Get void m(@Query Page page);                          | called 'per_page' in JSON
          """)
  void doubtGetsOneWarningOnItsLineThatCanBeSuppressed(String key, String method, String advice) {
    assertThat(beside(method).compile().warnings())
        .singleElement()
        .satisfies(
            warning -> {
              assertThat(warning.getLineNumber()).isEqualTo(3);
              assertThat(warning.getMessage(null)).contains(advice, "belfry:" + key);
            });
    beside("@SuppressWarnings(\"belfry:" + key + "\") " + method).clean();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "@Get void m(@Query Plain a) throws Exception, IllegalStateException;",
        "@Get void m(@Query @WireFormat(enums = EnumText.NAME) Printed a);",
        "@Post void m(@Body Printed a);",
        "@Verb(method = \"GET\") void m(@Body String a);",
        "record Pair<T>(T a, Pair<List<T>> more) {} @Get void m(@Query(\"p\") Pair<Plain> a);"
      })
  void whatIsMeantGetsNoWarning(String method) {
    beside(method).clean();
  }

  @ParameterizedTest
  @ValueSource(strings = {"retrofit2.Call<String>", "reactor.core.publisher.Mono<String>"})
  void callOfAnotherLibraryIsAnError(String type) {
    assertThat(beside("@Post " + type + " m();").errors())
        .singleElement()
        .asString()
        .startsWith("Api.java:3: ")
        .contains("CompletableFuture");
  }

  @Test
  void nameThatNoPropertyCouldHaveIsAnError() {
    assertThat(
            Build.of(
                    HEAD + "@HttpResource(name = \"Billing API\") interface Api { @Get void m(); }")
                .errors())
        .singleElement()
        .asString()
        .contains("small letters and digits");
  }

  /** Compiles a method beside some types of its own, and stand-ins for other libraries'. */
  private static Build beside(String method) {
    return Build.of(
        HEAD
            + "\n@HttpResource interface Api {\n"
            + method
            + """

            enum Printed { A; @Override public String toString() { return "a"; } }
            enum Renamed { @SerializedName("a") A }
            enum Plain { @SerializedName("A") A }
            record Page(@SerializedName("per_page") int size) {}
            record Tagged(Map<String, String> tags) {}
            record Partly(@JsonIgnore String secret) {}
            @interface JsonIgnore {}
            @interface SerializedName { String value(); } }""",
        "package retrofit2; public interface Call<T> {}",
        "package retrofit2; public class Response<T> {}",
        "package retrofit2.http; public @interface Streaming {}",
        "package reactor.core.publisher; public class Mono<T> {}");
  }

  @Test
  void nameThatAClassFileHasLostIsRefused(@TempDir Path plain, @TempDir Path named)
      throws IOException {
    String base =
        HEAD
            + """
        public interface Base {
          record Page(@Query("per_page") int size) {}
          @Get("/{id}") void read(@Path("id") long id, @Query String filter, @Query Page page);
        }""";
    String api = HEAD + "\n@HttpResource interface Api extends Base {}";

    assertThat(Build.of(api).against(Build.of(base).into(plain)).errors())
        .singleElement()
        .asString()
        .startsWith("Api.java:2: ")
        .contains("arg1", "-parameters");
    assertThat(
            Build.of(api)
                .against(Build.of(base).options("-parameters").into(named))
                .generated("ApiClient.java"))
        .contains("\"filter\"", "\"per_page\"");
  }

  @Test
  void clientReadsAsItsGoldenFile() throws IOException {
    Golden.check(
        "IssuesClient.java",
        Build.of(
                HEAD
                    + """
        @HttpResource("/repos/{owner}")
        public interface Issues {
          record Issue(String title) {}
          @Get("/issues") List<Issue> list(String owner, @Query String state);
          @Post("/issues") @Timeout(millis = 500) CompletableFuture<Response<Issue>> open(String owner, @Body Issue issue);
        }""")
            .generated("IssuesClient.java"));
  }
}
