package dev.belfry.acceptance.service;

import dev.belfry.annotations.Events;

/** The events that stay in memory. */
@Events("note")
interface Notes {
  void noted(int number);
}
