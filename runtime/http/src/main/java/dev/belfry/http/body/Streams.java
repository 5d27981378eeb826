package dev.belfry.http.body;

import dev.belfry.http.BodyException;
import dev.belfry.http.Content;
import dev.belfry.support.Log;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Closes streams whose call already has its outcome, which a failure here must not replace. */
public final class Streams {
  private Streams() {}

  public static void closeQuietly(@Nullable Closeable stream) {
    try {
      if (stream != null) {
        stream.close();
      }
    } catch (IOException e) {
      Log.HTTP.warn("A stream could not be closed.", e);
    }
  }

  /** Closes a body that is a stream, in case it was never sent. */
  public static void discard(Content body) {
    try {
      if (!body.isRepeatable()) {
        closeQuietly(body.open());
      }
    } catch (IOException | BodyException sentAlready) {
      // Whoever opened it has closed it.
    }
  }
}
