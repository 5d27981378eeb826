package dev.belfry.http.access;

import dev.belfry.http.Url;
import dev.belfry.http.syntax.QueryString;
import dev.belfry.http.syntax.Secrets;
import dev.belfry.support.Require;
import dev.belfry.support.Wording;
import java.util.List;

/** What requests ask of URLs. */
public final class Urls {
  private Urls() {}

  /** Returns the encoded pairs of the query. */
  public static List<String> queryPairs(Url url) {
    return QueryString.pairs(url.query());
  }

  /** Returns a URL, unless a request cannot be sent to it. */
  public static Url checkSendable(Url url) {
    if (!(Require.present(url, "URL").scheme().equals("http") || url.scheme().equals("https"))
        || url.host().isEmpty()) {
      throw new IllegalArgumentException(
          Wording.quote(shown(url)) + " must start with http:// or https:// and a host.");
    }
    if (!url.user().isEmpty() || !url.password().isEmpty()) {
      throw new IllegalArgumentException(
          Wording.quote(shown(url)) + " has credentials in it. Give them to basicAuth().");
    }
    return url;
  }

  /** Prints a URL without the parts that may hold secrets. */
  public static String shown(Url url) {
    String text = url.print(Url.Print.NO_USER, Url.Print.NO_QUERY, Url.Print.NO_FRAGMENT);
    // With its scheme forgotten, a URL's user and password are read as its scheme and path.
    return url.host().isEmpty() ? text.replaceFirst(".*@", Secrets.HIDDEN + "@") : text;
  }
}
