package dev.belfry.acceptance.wiring;

/** Is told what a listener hears, and says what it answers. */
public interface Ear {
  String hear(String what);
}
