/** The annotations that Belfry's processors read. */
module dev.belfry.annotations {
  requires static org.jspecify;

  exports dev.belfry.annotations;
  exports dev.belfry.annotations.http;
}
