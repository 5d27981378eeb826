package dev.belfry.http.cookies;

import dev.belfry.http.Request;
import dev.belfry.support.Log;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Keeps cookies as RFC 6265 says. When it is full, it drops the one least recently used. */
final class MemoryJar implements Jar {
  private static final int MOST_FOR_A_DOMAIN = 180;
  private static final int LONGEST = 4096;

  /** What a later cookie replaces an earlier one by. One with a {@code Domain} has no origin. */
  private record Slot(String domain, @Nullable Origin origin, String name, String path) {}

  /** The numbers are turns of the jar's count. */
  private static final class Kept {
    final Slot slot;
    final SetCookie cookie;
    final Origin setter;
    final long created;
    long used;

    Kept(Slot slot, SetCookie cookie, Origin setter, long created) {
      this.slot = slot;
      this.cookie = cookie;
      this.setter = setter;
      this.created = created;
    }

    boolean goesTo(Origin target, Origin home) {
      return (!cookie.secure() || target.scheme().equals("https"))
          && (setter.reaches(target) || (slot.origin == null && !target.isNeighbourOf(home)));
    }
  }

  private static final Comparator<Kept> SENDING_ORDER =
      Comparator.<Kept>comparingInt(kept -> -kept.slot.path.length())
          .thenComparingLong(kept -> kept.created);

  private final Clock clock;
  private final Map<String, Map<Slot, Kept>> byDomain = new HashMap<>();
  private int size;
  private long turn;
  private boolean warned;

  MemoryJar(Clock clock) {
    this.clock = clock;
  }

  @Override
  public synchronized List<String> pairsFor(Request request, Origin home) {
    Origin target = Origin.of(request.url());
    Instant now = clock.instant();
    List<Kept> found = new ArrayList<>();
    for (String domain : Domains.of(target.host())) {
      for (Kept kept : byDomain.getOrDefault(domain, Map.of()).values()) {
        if (kept.cookie.expires().isAfter(now)
            && kept.cookie.coversPath(request.url().path())
            && kept.goesTo(target, home)) {
          kept.used = ++turn;
          found.add(kept);
        }
      }
    }
    found.sort(SENDING_ORDER);
    return found.stream().map(kept -> kept.cookie.name() + "=" + kept.cookie.value()).toList();
  }

  @Override
  public synchronized void keep(Request request, List<String> lines) {
    Origin setter = Origin.of(request.url());
    Instant now = clock.instant();
    for (String line : lines) {
      SetCookie cookie = SetCookie.parse(line, request.url().path(), now);
      String refusal = cookie == null ? null : refusal(cookie, setter);
      if (refusal != null) {
        warnOnce(request + " was answered with a cookie that is not kept: " + refusal + ".");
      } else if (cookie != null) {
        put(cookie, setter, now);
      }
    }
  }

  private static @Nullable String refusal(SetCookie cookie, Origin setter) {
    if (cookie.name().length() + cookie.value().length() > LONGEST
        || cookie.path().length() > LONGEST) {
      return "it has more than " + LONGEST + " characters";
    }
    if (!cookie.domain().isEmpty() && !Domains.of(setter.host()).contains(cookie.domain())) {
      return "its Domain is not the host's, or is a public suffix";
    }
    return cookie.livesUpToItsName(setter) ? null : "it lacks what the prefix of its name asks for";
  }

  private void put(SetCookie cookie, Origin setter, Instant now) {
    Slot slot =
        cookie.domain().isEmpty()
            ? new Slot(setter.host(), setter.secured(), cookie.name(), cookie.path())
            : new Slot(cookie.domain(), null, cookie.name(), cookie.path());
    Kept old = remove(slot);
    if (!cookie.expires().isAfter(now)) {
      return;
    }
    Kept kept = new Kept(slot, cookie, setter, old == null ? ++turn : old.created);
    kept.used = ++turn;
    Map<Slot, Kept> ofDomain = byDomain.computeIfAbsent(slot.domain, domain -> new HashMap<>());
    ofDomain.put(slot, kept);
    size++;
    if (ofDomain.size() > MOST_FOR_A_DOMAIN) {
      dropOneOf(ofDomain.values(), now);
    } else if (size > MOST_COOKIES) {
      dropOneOf(byDomain.values().stream().flatMap(each -> each.values().stream()).toList(), now);
    }
  }

  private void dropOneOf(Collection<Kept> crowd, Instant now) {
    Kept idlest =
        Collections.min(
            crowd,
            Comparator.comparingLong(kept -> kept.cookie.expires().isAfter(now) ? kept.used : 0));
    remove(idlest.slot);
    if (idlest.cookie.expires().isAfter(now)) {
      warnOnce("A cookie of " + idlest.slot.domain + " is dropped, because there are too many.");
    }
  }

  private @Nullable Kept remove(Slot slot) {
    Map<Slot, Kept> ofDomain = byDomain.get(slot.domain);
    Kept old = ofDomain == null ? null : ofDomain.remove(slot);
    if (old != null) {
      size--;
      byDomain.remove(slot.domain, Map.of());
    }
    return old;
  }

  /** A server that sends one such cookie tends to send it with every response. */
  private void warnOnce(String message) {
    if (!warned) {
      warned = true;
      Log.HTTP.warn(message + " Further lost cookies are not logged.");
    }
  }
}
