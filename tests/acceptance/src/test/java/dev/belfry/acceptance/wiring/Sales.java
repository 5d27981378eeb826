package dev.belfry.acceptance.wiring;

import dev.belfry.annotations.Events;
import java.io.IOException;
import java.util.Optional;

/** The schema of the wiring tests. */
@Events("sale")
public interface Sales {
  void made(int number) throws IOException;

  String priced(int number);

  Optional<String> discounted(int number);

  void refunded(int number);
}
