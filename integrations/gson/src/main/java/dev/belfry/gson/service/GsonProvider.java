package dev.belfry.gson.service;

import dev.belfry.codec.Codec;
import dev.belfry.codec.json.JsonCodecProvider;
import dev.belfry.gson.GsonCodec;

/** Lets {@code Resource.of} find this module. */
public final class GsonProvider implements JsonCodecProvider {
  @Override
  public int rank() {
    return 3;
  }

  @Override
  public Codec create() {
    return GsonCodec.create();
  }
}
