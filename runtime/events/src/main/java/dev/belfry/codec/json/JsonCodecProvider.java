package dev.belfry.codec.json;

import dev.belfry.codec.Codec;

/** Offers a module's JSON codec, as a service, to {@code Resource.of}. */
public interface JsonCodecProvider {
  /** Returns its place among the codecs, of which the first is taken. */
  int rank();

  Codec create();
}
