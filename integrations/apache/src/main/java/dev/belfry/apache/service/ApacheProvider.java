package dev.belfry.apache.service;

import dev.belfry.apache.ApacheTransport;
import dev.belfry.http.Transport;
import dev.belfry.http.transports.TransportProvider;

/** Lets {@code Resource.of} find this module. */
public final class ApacheProvider implements TransportProvider {
  @Override
  public int rank() {
    return 1;
  }

  @Override
  public Transport create() {
    return ApacheTransport.create();
  }
}
