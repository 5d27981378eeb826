package dev.belfry.acceptance.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.belfry.annotations.http.Protection;
import dev.belfry.http.BodyException;
import dev.belfry.http.CallOptions;
import dev.belfry.http.Content;
import dev.belfry.http.Headers;
import dev.belfry.http.Resource;
import dev.belfry.http.Response;
import dev.belfry.http.crypto.BodyCipher;
import dev.belfry.http.crypto.BodySecurity;
import dev.belfry.http.crypto.BodySigner;
import dev.belfry.http.crypto.BodyVerifier;
import dev.belfry.http.crypto.RsaKeys;
import dev.belfry.http.interceptors.Cache;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BodySecurityTest extends BlockingAndAsync {
  private static final RsaKeys KEYS = RsaKeys.generate();
  private static final BodyCipher CIPHER = BodyCipher.password("correct horse");
  private static final BodySigner SIGNER = BodySigner.rsa(KEYS.privateKey());
  private static final BodyVerifier VERIFIER = BodyVerifier.rsa(KEYS.publicKey());
  private static final BodySecurity ALL =
      BodySecurity.create().cipher(CIPHER).signer(SIGNER).verifier(VERIFIER);

  private static String sealed(String text) {
    return new String(CIPHER.encrypt(text.getBytes(UTF_8)), UTF_8);
  }

  private static String signature(String body) {
    return "Signature: " + SIGNER.sign(body.getBytes(UTF_8));
  }

  @Test
  void tenMegabytesGoThereAndBack() {
    String text = "é".repeat(5_000_000);
    server.then(
        request -> {
          byte[] body = request.body().bytes();
          VERIFIER.verify(body, request.headers().firstValue("signature").orElse(null));
          String answer = sealed(new String(CIPHER.decrypt(body), UTF_8) + "!");
          return Scripted.response(request, 200, answer, signature(answer));
        });

    assertThat(send(using(ALL).post("/").body(text)).body().equals(text + "!")).isTrue();
    assertThat(
            Stream.of("content-encoding", "content-transfer-encoding", "content-type")
                .flatMap(name -> server.header(name).stream()))
        .containsExactly("aes256gcm", "base64", "application/octet-stream; charset=UTF-8");
  }

  @Test
  void badResponseFailsClosedAndIsNotCached() {
    String good = sealed("ok");
    String fresh = "Cache-Control: max-age=60";
    String cut = good.substring(0, 8);
    server
        .then(200, good, fresh)
        .then(200, good, fresh, signature("other"))
        .then(200, "", fresh)
        .then(200, cut, fresh, signature(cut))
        .then(200, good, fresh, signature(good));
    Resource api = resource(builder -> builder.use(Cache.inMemory(1 << 20)).use(ALL));

    for (String cause :
        List.of("no signature", "signature is wrong", "no signature", "cut short")) {
      assertThatExceptionOfType(BodyException.class)
          .isThrownBy(() -> send(api.get("/")))
          .withMessageContaining(cause);
    }
    assertThat(send(api.get("/")).body()).isEqualTo("ok");
    assertThat(send(api.get("/")).fromCache()).isTrue();
  }

  @Test
  void callThatSkipsTheChecksDoesNotFillTheCacheForOthers() {
    server.otherwise =
        request -> Scripted.response(request, 200, "forged", "Cache-Control: max-age=60");
    Resource api = resource(builder -> builder.use(Cache.inMemory(1 << 20)).use(ALL));

    assertThat(send(api.get("/").options(CallOptions.none().protect())).body()).isEqualTo("forged");
    assertThat(send(api.get("/").options(CallOptions.none().skip(BodySecurity.class))).body())
        .isEqualTo("forged");
    assertThatExceptionOfType(BodyException.class).isThrownBy(() -> send(api.get("/")));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> resource(builder -> builder.use(ALL).use(Cache.inMemory(1))));
  }

  @Test
  void streamIsVerifiedBeforeItIsHandedOver() {
    server.then(
        request ->
            Response.of(
                request,
                200,
                Headers.none(),
                Content.of(new ByteArrayInputStream(new byte[9]), -1)));
    assertThatExceptionOfType(BodyException.class)
        .isThrownBy(() -> using(ALL).get("/").send(InputStream.class));
  }

  @Test
  void unprotectedErrorKeepsItsStatusAndLosesItsBody() {
    server.then(503, "from a proxy");
    assertThat(send(using(ALL).get("/")))
        .extracting(Response::status, Response::body)
        .containsExactly(503, "");
  }

  @Test
  void callChoosesItsStepsAndOneWithNoKeyIsNotSent() {
    send(
        using(ALL.byDefault())
            .post("/")
            .body("plain")
            .options(CallOptions.none().protect(Protection.SIGN)));
    assertThat(server.header("Signature")).containsExactly(SIGNER.sign("plain".getBytes(UTF_8)));

    for (Resource keyless :
        List.of(using(BodySecurity.create().signer(SIGNER)), resource(builder -> builder))) {
      assertThatExceptionOfType(BodyException.class)
          .isThrownBy(
              () ->
                  send(
                      keyless
                          .post("/")
                          .body("secret")
                          .options(CallOptions.none().protect(Protection.ENCRYPT))))
          .withMessageContainingAll("ENCRYPT", "no key");
    }
    assertThat(server.sent).hasSize(1);
  }
}
