package dev.belfry.http.crypto;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.fixtures.Conformance;
import dev.belfry.http.BodyException;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CryptoTest {
  private static final RsaKeys KEYS = RsaKeys.generate();
  private final BodyCipher cipher = BodyCipher.password("a long pässword");
  private final byte[] body = "héllo".getBytes(UTF_8);

  private static List<MatchResult> vectors(String... fields) throws IOException {
    String json = Files.readString(Conformance.file("ngn-crypto.json"));
    String row =
        Stream.of(fields)
            .map(field -> "\"" + field + "\": \"(.*)\"")
            .collect(Collectors.joining(",\\s*"));
    List<MatchResult> rows = Pattern.compile(row).matcher(json).results().toList();
    assertThat(rows).isNotEmpty().hasSize(json.split("\"" + fields[0] + "\":", -1).length - 1);
    return rows;
  }

  @Test
  void decryptsWhatNgnEncrypted() throws IOException {
    assertThat(vectors("password", "plaintext", "ciphertext"))
        .allSatisfy(
            row ->
                assertThat(BodyCipher.password(row.group(1)).decrypt(row.group(3).getBytes(UTF_8)))
                    .asString(UTF_8)
                    .isEqualTo(row.group(2).translateEscapes()));
  }

  @Test
  void verifiesWhatNgnSigned() throws IOException {
    for (MatchResult row : vectors("publicKey", "body", "signature")) {
      BodyVerifier verifier = BodyVerifier.rsa(row.group(1).translateEscapes());
      verifier.verify(row.group(2).translateEscapes().getBytes(UTF_8), row.group(3));
      assertThatThrownBy(() -> verifier.verify(body, row.group(3)))
          .hasMessageContaining("signature is wrong");
    }
  }

  @Test
  void eachEncryptionDiffersAndDecrypts() {
    assertThat(cipher.encrypt(body)).isNotEqualTo(cipher.encrypt(body));
    assertThat(cipher.decrypt(cipher.encrypt(body))).isEqualTo(body);
    assertThat(cipher.decrypt(cipher.encrypt(new byte[0]))).isEmpty();
  }

  @Test
  void anyChangeOrCutOrOtherPasswordIsRefused() {
    byte[] sealed = cipher.encrypt(body);
    assertThat(sealed).hasSizeGreaterThan(body.length);
    for (int at = 0; at < sealed.length; at++) {
      byte[] changed = sealed.clone();
      changed[at] ^= 1;
      byte[] cut = Arrays.copyOf(sealed, at);
      assertThatExceptionOfType(BodyException.class).isThrownBy(() -> cipher.decrypt(changed));
      assertThatExceptionOfType(BodyException.class)
          .isThrownBy(() -> cipher.decrypt(cut))
          .withMessageContaining("cut short");
    }
    assertThatThrownBy(() -> BodyCipher.password("other").decrypt(sealed))
        .hasMessageContaining("password is wrong");
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n", "\r", "", "\\n"})
  void keysAreReadUnderBothLabelsWithAnyLineEnds(String lineEnd) {
    for (RsaKeys keys : List.of(KEYS, KEYS.withNgnLabels())) {
      BodyVerifier verifier = BodyVerifier.rsa("\uFEFF" + keys.publicKey().replace("\n", lineEnd));
      String signature = BodySigner.rsa(keys.privateKey().replace("\n", lineEnd)).sign(body);

      verifier.verify(body, signature);
      assertThatExceptionOfType(BodyException.class)
          .isThrownBy(() -> verifier.verify(new byte[1], signature));
    }
  }

  @Test
  void badSignatureOrKeyNamesTheCause() {
    BodyVerifier verifier = BodyVerifier.rsa(KEYS.publicKey());

    assertThatThrownBy(() -> verifier.verify(body, null)).hasMessageContaining("no signature");
    assertThatThrownBy(() -> verifier.verify(body, "?")).hasMessageContaining("not base64");
    assertThatThrownBy(() -> verifier.verify(body, "AAAA")).hasMessageContaining("does not fit");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> BodySigner.rsa(KEYS.publicKey()))
        .withMessageContaining("PRIVATE KEY");
    assertThat(KEYS.toString()).doesNotContain("PRIVATE");
  }
}
