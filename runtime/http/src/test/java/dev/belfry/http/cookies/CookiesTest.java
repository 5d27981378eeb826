package dev.belfry.http.cookies;

import static dev.belfry.http.Messages.get;
import static dev.belfry.http.Messages.headers;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.http.Url;
import java.net.CookieManager;
import org.junit.jupiter.api.Test;

class CookiesTest {
  @Test
  void cookieWithNoDomainGoesBackOnlyToItsOrigin() {
    Cookies cookies = Cookies.in(new CookieManager());
    Url home = Url.parse("http://a.test/");
    cookies.keep(get("http://a.test/"), headers("Set-Cookie", "id=7; Max-Age=600"));

    assertThat(cookies.pairsFor(get("http://a.test/x"), home)).containsExactly("id=7");
    assertThat(cookies.pairsFor(get("https://a.test/x"), home)).containsExactly("id=7");
    assertThat(cookies.pairsFor(get("http://a.test:8080/x"), home)).isEmpty();
    assertThat(cookies.pairsFor(get("http://a.test/x", "Cookie", "id=8"), home)).isEmpty();
  }
}
