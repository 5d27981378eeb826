/** Apache HttpClient 5 as Belfry's transport. */
@SuppressWarnings({
  "requires-automatic",
  "requires-transitive-automatic"
}) // Its names are fixed in its manifests.
module dev.belfry.apache {
  requires transitive dev.belfry.http;
  requires transitive org.apache.httpcomponents.client5.httpclient5;
  requires org.apache.httpcomponents.core5.httpcore5;
  requires static org.jspecify;

  exports dev.belfry.apache;

  provides dev.belfry.http.transports.TransportProvider with
      dev.belfry.apache.service.ApacheProvider;
}
