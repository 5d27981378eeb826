package dev.belfry.okhttp.service;

import dev.belfry.http.Transport;
import dev.belfry.http.transports.TransportProvider;
import dev.belfry.okhttp.OkHttpTransport;

/** Lets {@code Resource.of} find this module. */
public final class OkHttpProvider implements TransportProvider {
  @Override
  public int rank() {
    return 2;
  }

  @Override
  public Transport create() {
    return OkHttpTransport.create();
  }
}
