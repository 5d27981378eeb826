package dev.belfry.http.transports;

/** An exchange whose transport can interrupt the caller's thread without ending the call. */
public interface Interruptible {
  /** Says that an interrupt is the transport's own, until its {@code send} returns. */
  void expectInterrupt();
}
