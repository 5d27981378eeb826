package dev.belfry.okhttp;

import dev.belfry.http.Url;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;

/** Turns URLs into OkHttp's. It is slow to read a host, so the last origin is used again. */
final class HttpUrls {
  private record Known(Url url, HttpUrl parsed) {}

  private volatile @Nullable Known last;

  HttpUrl of(Url url) {
    Known known = last;
    String path = url.path();
    HttpUrl resolved =
        (known != null
                && known.url.isSameOrigin(url)
                && path.startsWith("/")
                && !path.startsWith("//"))
            ? known.parsed.resolve(url.query().isEmpty() ? path : path + "?" + url.query())
            : null;
    if (resolved == null) {
      resolved = HttpUrl.get(url.toString());
      last = new Known(url, resolved);
    }
    return resolved;
  }
}
