package dev.belfry.http.resource;

import dev.belfry.codec.Codec;
import dev.belfry.codec.json.JsonCodecProvider;
import dev.belfry.http.Transport;
import dev.belfry.http.transports.TransportProvider;
import java.util.Comparator;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.stream.Stream;

/** Finds the transports and the codec that are installed beside Belfry. */
public final class ClassPath {
  private ClassPath() {}

  public static Optional<Transport> bestTransport() {
    return providers(TransportProvider.class)
        .min(Comparator.comparingInt(TransportProvider::rank))
        .map(TransportProvider::create);
  }

  public static Optional<Codec> jsonCodec() {
    return providers(JsonCodecProvider.class)
        .min(Comparator.comparingInt(JsonCodecProvider::rank))
        .map(JsonCodecProvider::create);
  }

  /** Asks Belfry's own loader, since a thread's may know no application, or another one. */
  private static <T> Stream<T> providers(Class<T> service) {
    return ServiceLoader.load(service, service.getClassLoader()).stream()
        .map(ServiceLoader.Provider::get);
  }
}
