package dev.belfry.jackson2.service;

import dev.belfry.codec.Codec;
import dev.belfry.codec.json.JsonCodecProvider;
import dev.belfry.jackson2.Jackson2Codec;

/** Lets {@code Resource.of} find this module. */
public final class Jackson2Provider implements JsonCodecProvider {
  @Override
  public int rank() {
    return 2;
  }

  @Override
  public Codec create() {
    return Jackson2Codec.create();
  }
}
