package dev.belfry.http.cookies;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Which origin set each of a handler's cookies. It forgets those least recently set or sent. */
final class Setters {
  /** Cookies of one name that are set in different places live side by side. */
  private record Place(String name, Origin origin, String path) {}

  private final Map<Place, String> values = new LinkedHashMap<>(16, 0.75f, true);
  private final Map<String, Set<Place>> byName = new HashMap<>();

  synchronized void note(SetCookie cookie, Origin origin) {
    Place place = new Place(cookie.name(), origin, cookie.path());
    values.put(place, unquoted(cookie.value()));
    byName.computeIfAbsent(place.name, name -> new HashSet<>()).add(place);
    if (values.size() > Jar.MOST_COOKIES) {
      Place oldest = values.keySet().iterator().next();
      values.remove(oldest);
      byName.computeIfPresent(
          oldest.name, (name, places) -> places.remove(oldest) && places.isEmpty() ? null : places);
    }
  }

  /** Returns the origins that are known to have set a cookie. */
  synchronized Set<Origin> of(String name, String value) {
    String wanted = unquoted(value);
    return byName.getOrDefault(name, Set.of()).stream()
        .filter(place -> wanted.equals(values.get(place)))
        .map(Place::origin)
        .collect(Collectors.toSet());
  }

  private static String unquoted(String value) {
    return value.replace("\"", "").strip();
  }
}
