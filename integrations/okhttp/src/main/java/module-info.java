/** OkHttp 5 as Belfry's transport. */
module dev.belfry.okhttp {
  requires transitive dev.belfry.http;
  requires transitive okhttp3;
  requires static org.jspecify;

  exports dev.belfry.okhttp;

  provides dev.belfry.http.transports.TransportProvider with
      dev.belfry.okhttp.service.OkHttpProvider;
}
