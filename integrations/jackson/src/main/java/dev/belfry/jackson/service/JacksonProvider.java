package dev.belfry.jackson.service;

import dev.belfry.codec.Codec;
import dev.belfry.codec.json.JsonCodecProvider;
import dev.belfry.jackson.JacksonCodec;

/** Lets {@code Resource.of} find this module. */
public final class JacksonProvider implements JsonCodecProvider {
  @Override
  public Codec create() {
    return JacksonCodec.create();
  }
}
