package dev.belfry.jackson.service;

import dev.belfry.codec.Codec;
import dev.belfry.codec.json.JsonCodecProvider;
import dev.belfry.jackson.JacksonCodec;

/** Lets {@code Resource.of} find this module. */
public final class JacksonProvider implements JsonCodecProvider {
  @Override
  public int rank() {
    return 1;
  }

  @Override
  public Codec create() {
    return JacksonCodec.create();
  }
}
