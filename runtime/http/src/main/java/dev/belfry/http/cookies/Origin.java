package dev.belfry.http.cookies;

import dev.belfry.http.Url;

/** What cookies are held to. By their standard, a host's would go to all its ports. */
record Origin(String scheme, String host, int port) {
  static Origin of(Url url) {
    return new Origin(url.scheme(), url.host(), url.port());
  }

  /** A site's move from plain http to https does not make it another. */
  Origin secured() {
    return scheme.equals("http") && port == 80 ? new Origin("https", host, 443) : this;
  }

  boolean reaches(Origin target) {
    return equals(target) || secured().equals(target);
  }

  /** Tells whether this is another service on the host of a resource. */
  boolean isNeighbourOf(Origin home) {
    return host.equals(home.host) && !home.reaches(this);
  }
}
