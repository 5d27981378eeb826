/** Jackson 3 as Belfry's codec, and as a copier of events. */
module dev.belfry.jackson {
  requires transitive dev.belfry.events;
  requires transitive tools.jackson.databind;
  requires static org.jspecify;

  exports dev.belfry.jackson;

  provides dev.belfry.codec.json.JsonCodecProvider with
      dev.belfry.jackson.service.JacksonProvider;
}
