package dev.belfry.http.cookies;

import dev.belfry.http.Request;
import java.util.List;

/** Where cookies are kept. */
interface Jar {
  /** The most that a jar remembers, which is the least that RFC 6265 asks for. */
  int MOST_COOKIES = 3000;

  /** Returns each cookie for a request as its name, an equals sign and its value. */
  List<String> pairsFor(Request request, Origin home);

  /** Takes the {@code Set-Cookie} lines of the response to a request. */
  void keep(Request request, List<String> lines);
}
