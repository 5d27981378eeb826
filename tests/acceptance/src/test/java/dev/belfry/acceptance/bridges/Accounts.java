package dev.belfry.acceptance.bridges;

import dev.belfry.annotations.Events;
import dev.belfry.annotations.Key;
import dev.belfry.annotations.Sticky;

@Events("account")
interface Accounts {
  void paid(@Key String account, int number);

  @Sticky
  void priced(int cents);
}
