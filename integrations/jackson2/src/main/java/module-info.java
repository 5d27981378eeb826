/** Jackson 2 as Belfry's codec. */
@SuppressWarnings("module") // The digit is Jackson's, and no version of this module.
module dev.belfry.jackson2 {
  requires transitive dev.belfry.events;
  requires transitive com.fasterxml.jackson.databind;
  requires com.fasterxml.jackson.datatype.jdk8;
  requires com.fasterxml.jackson.datatype.jsr310;
  requires static org.jspecify;

  exports dev.belfry.jackson2;

  provides dev.belfry.codec.json.JsonCodecProvider with
      dev.belfry.jackson2.service.Jackson2Provider;
}
