package app;

class Clock {
  int hour() {
    return 9;
  }
}
