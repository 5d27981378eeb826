package api;

public class Money {
  public int cents() {
    return 100;
  }
}
