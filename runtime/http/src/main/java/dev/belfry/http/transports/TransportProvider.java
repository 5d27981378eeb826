package dev.belfry.http.transports;

import dev.belfry.http.Transport;

/** Offers a module's transport, as a service, to {@code Resource.of}. */
public interface TransportProvider {
  /** Returns its place among the transports, of which the fastest has the first. */
  int rank();

  Transport create();
}
