/** Gson as Belfry's codec. */
module dev.belfry.gson {
  requires transitive dev.belfry.events;
  requires transitive com.google.gson;
  requires static org.jspecify;

  exports dev.belfry.gson;

  provides dev.belfry.codec.json.JsonCodecProvider with
      dev.belfry.gson.service.GsonProvider;
}
