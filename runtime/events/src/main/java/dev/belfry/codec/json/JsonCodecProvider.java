package dev.belfry.codec.json;

import dev.belfry.codec.Codec;

/** Offers a module's JSON codec, as a service, to {@code Resource.of}. */
public interface JsonCodecProvider {
  Codec create();
}
