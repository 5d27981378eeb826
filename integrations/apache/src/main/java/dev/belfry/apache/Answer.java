package dev.belfry.apache;

import java.io.IOException;
import java.io.InputStream;
import org.apache.hc.client5.http.impl.io.LenientHttpResponseParser;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.HttpException;
import org.apache.hc.core5.http.HttpResponseFactory;
import org.apache.hc.core5.http.config.Http1Config;
import org.apache.hc.core5.http.io.HttpMessageParser;
import org.apache.hc.core5.http.io.SessionInputBuffer;
import org.apache.hc.core5.http.message.BasicClassicHttpResponse;
import org.jspecify.annotations.Nullable;

/** A response that knows its connection's buffer, which Apache shows only to a parser. */
final class Answer extends BasicClassicHttpResponse {
  private static final long serialVersionUID = 1L;

  private static final HttpResponseFactory<ClassicHttpResponse> FACTORY =
      new HttpResponseFactory<>() {
        @Override
        public ClassicHttpResponse newHttpResponse(int status, String reason) {
          return new Answer(status, reason);
        }

        @Override
        public ClassicHttpResponse newHttpResponse(int status) {
          return new Answer(status, "");
        }
      };

  private transient @Nullable SessionInputBuffer buffer;

  private Answer(int status, String reason) {
    super(status, reason);
  }

  static HttpMessageParser<ClassicHttpResponse> parser(Http1Config limits) {
    return new LenientHttpResponseParser(null, FACTORY, limits) {
      @Override
      public ClassicHttpResponse parse(SessionInputBuffer buffer, InputStream in)
          throws IOException, HttpException {
        ClassicHttpResponse response = super.parse(buffer, in);
        if (response instanceof Answer answer) {
          answer.buffer = buffer;
        }
        return response;
      }
    };
  }

  /** Tells whether more came with a response, which has been read to its end. */
  static boolean leftBytes(ClassicHttpResponse response) {
    return response instanceof Answer answer && answer.buffer != null && answer.buffer.length() > 0;
  }
}
