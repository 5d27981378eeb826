package dev.belfry.acceptance.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.google.gson.annotations.SerializedName;
import dev.belfry.annotations.http.Body;
import dev.belfry.annotations.http.EnumText;
import dev.belfry.annotations.http.Field;
import dev.belfry.annotations.http.Get;
import dev.belfry.annotations.http.Header;
import dev.belfry.annotations.http.HttpResource;
import dev.belfry.annotations.http.Part;
import dev.belfry.annotations.http.Post;
import dev.belfry.annotations.http.Query;
import dev.belfry.annotations.http.Verb;
import dev.belfry.annotations.http.WireFormat;
import dev.belfry.codec.Codec;
import dev.belfry.fixtures.Log;
import dev.belfry.gson.GsonCodec;
import dev.belfry.http.Call;
import dev.belfry.http.Content;
import dev.belfry.http.Headers;
import dev.belfry.http.Request;
import dev.belfry.http.Resource;
import dev.belfry.http.Response;
import dev.belfry.http.Transport;
import dev.belfry.http.Url;
import dev.belfry.http.ValueFormatter;
import dev.belfry.http.interceptors.Cache;
import dev.belfry.jackson.JacksonCodec;
import dev.belfry.jackson2.Jackson2Codec;
import java.io.InputStream;
import java.math.BigDecimal;
import java.net.URLDecoder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A request is what its caller meant. */
class ValuesTest {
  enum Sort {
    @JsonProperty("popularity.asc")
    @SerializedName("popularity.asc")
    UP;

    @Override
    public String toString() {
      return "up";
    }
  }

  record Id(int number) {
    @Override
    public String toString() {
      return "id-" + number;
    }
  }

  record Price(@Field("unit_amount") int amount, Optional<String> note, List<Sort> tags) {}

  record Line(Price price, Line next) {}

  record Named(@JsonProperty("x_y") @SerializedName("x_y") BigDecimal xy, List<String> list) {}

  record Filter(
      @Query(join = "|") List<String> ids, @Query("range") Map<String, Integer> bounds, Id owner) {}

  record Box<T>(T held) {}

  record Boxes(Box<String> first, Box<Instant> second) {}

  static final class Loud implements ValueFormatter<Object> {
    @Override
    public String format(Object value) {
      return value + "!";
    }
  }

  static final class Heir extends Bean {}

  static class Bean {
    public int count = 1;

    @Override
    public String toString() {
      return "ValuesTest.Bean(count=1)";
    }
  }

  static final class Seconds implements ValueFormatter<Instant> {
    @Override
    public String format(Instant time) {
      return Long.toString(time.getEpochSecond());
    }
  }

  @HttpResource("/{tenant}")
  @WireFormat(enums = EnumText.TO_STRING, formatters = Seconds.class)
  interface Api {
    @Post
    void form(String tenant, @Field Map<?, ?> fields);

    @Post
    void lines(String tenant, @Field List<Line> lines, @Query("id") Id id, @Query Filter filter);

    @WireFormat(enums = EnumText.CODEC)
    @Post("/{sort}/{at}")
    void spelt(
        String tenant,
        Sort sort,
        Instant at,
        @Query("a") Sort a,
        @Query("b") @WireFormat(enums = EnumText.NAME) Sort b,
        @Header("X-Sort") Sort header,
        @Part("p") Sort part);

    @Get("/{path}")
    void raw(
        String tenant,
        @dev.belfry.annotations.http.Path(encoded = true) String path,
        @Query(encoded = true) String q,
        @Query(nameOnly = true) List<String> flags,
        @Header Headers given);

    @Get
    Response<String> first(String tenant, @Query(join = ",") List<String> ids);

    @Get
    Response<String> more(Url page);

    @Post
    void odd(
        String tenant,
        @Query @WireFormat(formatters = Loud.class) Map<String, Integer> loud,
        @Field("b") Boxes boxes,
        @Field JsonNode tree);

    @Verb(method = "PROPFIND", path = "/a")
    void find(String tenant, @Body String what);
  }

  @RegisterExtension final Log log = new Log();
  private final List<Request> sent = new ArrayList<>();
  private final List<Resource> open = new ArrayList<>();
  private Headers answer = Headers.none();

  private Api api(Codec codec) {
    Resource.Builder builder =
        Resource.builder()
            .baseUrl("https://api.invalid/v1")
            .token("secret")
            .transport(
                (request, exchange) -> {
                  sent.add(request);
                  return Response.of(request, 200, answer, Content.empty());
                });
    open.add(0, (codec == null ? builder : builder.codec(codec)).build());
    return ValuesTest_ApiClient.of(open.get(0));
  }

  @AfterEach
  void close() {
    open.forEach(Resource::close);
  }

  private Request last() {
    return sent.get(sent.size() - 1);
  }

  private String form() {
    return URLDecoder.decode(last().body().text(), UTF_8);
  }

  static Stream<Codec> codecs() {
    return Stream.of(JacksonCodec.create(), Jackson2Codec.create(), GsonCodec.create());
  }

  @ParameterizedTest
  @MethodSource("codecs")
  void whatTheCompilerCannotSeeIsTakenApartByTheCodec(Codec codec) {
    Map<Object, Object> fields = new LinkedHashMap<>();
    fields.put("metadata", Map.of(Sort.UP, List.of("v", Instant.EPOCH)));
    fields.put("items", List.of(new Named(new BigDecimal("1.10"), List.of("a&b")), new Heir()));
    fields.put("plain", List.of(1, new Id(2), Sort.UP));
    fields.put("none", Map.of());

    api(codec).form("t", fields);

    assertThat(form())
        .isEqualTo(
            "metadata[up][0]=v&metadata[up][1]=0&items[0][x_y]=1.10&items[0][list][0]=a&b&items[1][count]=1&plain=1&plain=id-2&plain=up");
  }

  @Test
  void recordsThatTheCompilerSeesNeedNoCodec() {
    Price price = new Price(5, Optional.empty(), List.of(Sort.UP));

    api(null)
        .lines(
            "t",
            List.of(new Line(price, new Line(new Price(6, Optional.of(""), null), null))),
            new Id(1),
            new Filter(List.of("a", "b"), Map.of("gte", 3), new Id(2)));

    assertThat(form())
        .isEqualTo(
            "lines[0][price][unit_amount]=5&lines[0][price][tags][0]=up&lines[0][next][price][unit_amount]=6&lines[0][next][price][note]=");
    assertThat(last().url().query()).isEqualTo("id=id-1&ids=a%7Cb&range%5Bgte%5D=3&owner=id-2");
  }

  @ParameterizedTest
  @MethodSource("codecs")
  void narrowestChoiceSpellsAnEnumInEveryPlace(Codec codec) {
    api(codec).spelt("a b", Sort.UP, Instant.ofEpochSecond(9), Sort.UP, Sort.UP, Sort.UP, Sort.UP);

    assertThat(last().url())
        .hasToString("https://api.invalid/v1/a%20b/popularity.asc/9?a=popularity.asc&b=UP");
    assertThat(last().headers().allValues("X-Sort")).containsExactly("popularity.asc");
    assertThat(last().body().text()).contains("\r\n\r\npopularity.asc\r\n");
    assertThat(last().template()).contains("/{tenant}/{sort}/{at}");
  }

  @Test
  void formattersReachIntoGenericRecordsAndLeaveNamesAndTreesAlone() {
    JsonNode tree = JsonMapper.shared().readTree("{\"a\":[\"x\"]}");

    api(JacksonCodec.create())
        .odd("t", Map.of("k", 1), new Boxes(null, new Box<>(Instant.EPOCH)), tree);

    assertThat(last().url().query()).isEqualTo("k=1%21");
    assertThat(form()).isEqualTo("b[second][held]=0&tree[a][0]=x");
  }

  @Test
  void enumThatNoCompilerSawKeepsItsNameAndIsPointedOutOnce() {
    enum Late {
      A;

      @Override
      public String toString() {
        return "a";
      }
    }
    api(null);

    open.get(0).get("/").query("x", List.of(Late.A, Late.A)).send();

    assertThat(last().url().query()).isEqualTo("x=A&x=A");
    assertThat(log.messages()).singleElement().asString().contains("@WireFormat");
  }

  @Test
  void valueWithNoSensibleTextIsRefusedBeforeAnythingIsSent() {
    Api api = api(null);
    Call call = open.get(0).get("/{a}");
    List<Object> loop = new ArrayList<>();
    loop.add(loop);

    for (Object value :
        List.of(
            new Object(),
            new Bean(),
            Stream.of(1),
            InputStream.nullInputStream(),
            loop,
            (Runnable) () -> {})) {
      assertThatIllegalArgumentException().isThrownBy(() -> api.form("t", Map.of("k", value)));
    }
    assertThatIllegalArgumentException().isThrownBy(() -> call.header("X", Map.of("k", "v")));
    assertThatIllegalArgumentException().isThrownBy(() -> call.params(Map.of("a", List.of(1))));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Resource.builder().query("q", Map.of("k", "v")));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> api.lines("t", null, null, new Filter(List.of("a|b"), null, null)));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> api.raw("t", "a/%2e%2E", null, null, null));
    assertThat(sent).isEmpty();
  }

  @Test
  void encodedValuesNamesAloneHeadersAndVerbsGoAsTheyAre() {
    Api api = api(null);

    api.raw(
        "t",
        "a%2Fb/c?",
        "x%20y+z&w",
        List.of("on", "a b"),
        Headers.none().with("X-A", "1").plus("X-A", "2"));

    assertThat(last().url())
        .hasToString("https://api.invalid/v1/t/a%2Fb/c%3F?q=x%20y+z%26w&on&a%20b");
    assertThat(last().headers().allValues("X-A")).containsExactly("1", "2");
    api.find("t", "<all/>");
    assertThat(last().method() + " " + last().url().path()).isEqualTo("PROPFIND /v1/t/a");
  }

  @Test
  void pagesAreFollowedAndCredentialsStayAtTheirOrigin() {
    Api api = api(null);
    answer =
        Headers.none()
            .with("Link", "<https://other.invalid/a,b>; title=\"x;y, <z>\"; rel=\"last Final\"")
            .plus("Link", "<no>; anchor=\"#a\"; rel=next, <?page=2>;rel=next;rel=prev");

    Response<String> first = api.first("t", List.of("1", "a,b"));
    api.more(first.link("next").orElseThrow());
    api.more(Url.parse("/v1/t?page=3"));
    api.more(first.link("final").orElseThrow());

    assertThat(first.link("prev")).isEmpty();
    assertThat(sent)
        .map(request -> request.url() + " " + request.headers().has("Authorization"))
        .containsExactly(
            "https://api.invalid/v1/t?ids=1,a%2Cb true",
            "https://api.invalid/v1/t?page=2 true",
            "https://api.invalid/v1/t?page=3 true",
            "https://other.invalid/a,b false");
    assertThat(last().template()).contains("{url}");
  }

  @Test
  void bodyOfAGetIsNeverAnsweredFromTheCache() {
    answer = Headers.none().with("Cache-Control", "max-age=60");
    Transport echo =
        (request, exchange) -> Response.of(request, 200, answer, Content.of(request.body().text()));
    try (Resource api = Resource.builder().transport(echo).use(Cache.inMemory(1 << 20)).build()) {
      assertThat(
              Stream.of("a", "b")
                  .map(body -> api.get("http://api.invalid").body(body).send().body()))
          .containsExactly("a", "b");
    }
  }
}
