package dev.belfry.support;

/** The logs that take what nobody else would hear of. */
public enum Log {
  EVENTS("dev.belfry.events"),
  HTTP("dev.belfry.http");

  private final String logger;

  Log(String logger) {
    this.logger = logger;
  }

  public void warn(String message) {
    System.getLogger(logger).log(System.Logger.Level.WARNING, message);
  }

  public void warn(String message, Throwable cause) {
    System.getLogger(logger).log(System.Logger.Level.WARNING, message, cause);
  }

  public void error(String message, Throwable cause) {
    System.getLogger(logger).log(System.Logger.Level.ERROR, message, cause);
  }
}
