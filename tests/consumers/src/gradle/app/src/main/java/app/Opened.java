package app;

interface Opened {
  /** The till was opened. */
  void opened(String cashier);
}
