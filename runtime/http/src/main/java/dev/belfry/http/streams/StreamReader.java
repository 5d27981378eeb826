package dev.belfry.http.streams;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.belfry.http.BodyException;
import dev.belfry.http.HttpException;
import dev.belfry.http.ServerEvent;
import dev.belfry.http.access.HttpAccess;
import dev.belfry.http.access.Repeats;
import dev.belfry.http.access.StreamSettings;
import dev.belfry.http.body.Streams;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.ReentrantLock;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** Gives the events of a stream over all its connections. One thread reads, and any may close. */
public final class StreamReader {
  private static final long MILLIS_FOR_THE_END = 50;

  private final StreamSource source;
  private final StreamSettings settings;
  private final Ending ending;
  private final ReentrantLock reading = new ReentrantLock();
  private volatile Runnable abort = () -> {};
  private volatile boolean closed;
  private volatile StreamSource.@Nullable Opened latest;

  // Guarded by reading.
  private @Nullable InputStream body;
  private @Nullable StreamParser parser;
  private boolean resumable;
  private String lastId;
  private Duration retry = Reconnects.FIRST_PAUSE;
  private int fruitless;
  private @Nullable RuntimeException failure;

  public StreamReader(StreamSource source, StreamSettings settings) {
    this.source = source;
    this.settings = settings;
    this.ending = new Ending(source, settings);
    this.lastId = source.request().headers().firstValue("Last-Event-ID").orElse("");
  }

  StreamSettings settings() {
    return settings;
  }

  public StreamSource source() {
    return source;
  }

  /** Returns the last answer, once the stream has been opened. */
  public StreamSource.Opened latest() {
    return Objects.requireNonNull(latest);
  }

  /** Makes the first call, whose failure is thrown whatever the settings. */
  public void open() {
    reading.lock();
    try {
      connect(null);
    } finally {
      unlock();
    }
  }

  private void connect(@Nullable String from) {
    StreamSource.Opened opened = source.open(from, this::abortWith);
    latest = opened;
    if (opened.body() != null) {
      body = opened.body();
      parser = new StreamParser(opened.body(), opened.byLines(), settings, lastId);
      // Lines have no ids, so the server could only start again.
      resumable =
          settings.reconnects() > 0 && !opened.byLines() && Repeats.areSafe(source.request());
    }
  }

  private void abortWith(Runnable action) {
    abort = action;
    if (closed) {
      action.run();
    }
  }

  /**
   * Blocks for the next event. Returns null at the end, or once it is closed. A failure is final.
   */
  public @Nullable ServerEvent<byte[]> next() {
    reading.lock();
    try {
      if (failure != null) {
        throw failure;
      }
      return read();
    } catch (RuntimeException e) {
      if (closed) {
        return null;
      }
      failure = e;
      disconnect();
      throw e;
    } finally {
      unlock();
    }
  }

  private @Nullable ServerEvent<byte[]> read() {
    while (parser != null && !closed) {
      HttpException broken = null;
      try {
        ServerEvent<byte[]> event = parser.next();
        if (event != null && !ending.isAt(event)) {
          fruitless = 0;
          return event;
        }
        // Some servers leave out the empty line after their last word.
        ServerEvent<byte[]> cut = event == null ? parser.unfinished() : null;
        if (event != null || (cut != null && ending.isAt(cut))) {
          awaitTheEnd();
        }
      } catch (IOException e) {
        broken = explain(e);
      }
      disconnect();
      if (resumable && !ending.isReached() && (broken == null || Reconnects.isPassing(broken))) {
        reconnect(broken);
      } else if (broken != null) {
        throw broken;
      }
    }
    if (!closed) {
      ending.check();
    }
    return null;
  }

  /** Gives the server a moment to end its response, so that the connection can be used again. */
  private void awaitTheEnd() {
    Future<?> limit = source.schedule(abort, MILLIS_FOR_THE_END);
    if (limit != null) {
      try {
        Objects.requireNonNull(body).transferTo(OutputStream.nullOutputStream());
      } catch (IOException tooLate) {
        // Every event has been read, so only the connection is lost.
      } finally {
        limit.cancel(false);
      }
    }
  }

  private HttpException explain(IOException e) {
    if (e instanceof ZipException) {
      return new BodyException(
          source.request() + " was answered with a body that is " + e.getMessage() + ".", e);
    }
    if (e instanceof StreamParser.TooLarge) {
      return new BodyException(
          source.request()
              + " was answered with an event of more than "
              + settings.maxEventSize()
              + " bytes. Raise maxEventSize.",
          null);
    }
    return e.getCause() instanceof HttpException aborted
        ? aborted
        : HttpAccess.get().connectionFailed(source.request(), e);
  }

  private void reconnect(@Nullable HttpException cause) {
    if (!lastId.chars().allMatch(c -> c >= ' ' && c <= '~')) {
      throw new HttpException(
          source.request()
              + " cannot be resumed: its last id is not printable ASCII, and so cannot be sent.",
          cause);
    }
    HttpException last = cause;
    for (int attempts = 1; !closed; attempts++) {
      if (last != null) {
        source.report(last);
      }
      pause(Reconnects.pause(retry, fruitless++, last, source.now()));
      if (closed) {
        return;
      }
      try {
        connect(lastId);
        return;
      } catch (HttpException e) {
        if (attempts >= settings.reconnects() || !Reconnects.isPassing(e)) {
          throw e;
        }
        last = e;
      }
    }
  }

  private void pause(Duration time) {
    CompletableFuture<Void> due = source.after(time);
    abortWith(() -> due.cancel(false));
    while (!due.isDone() && !source.isClosed()) {
      try {
        due.get(100, MILLISECONDS); // The resource's timer ends with it.
      } catch (TimeoutException | ExecutionException notYet) {
        // The loop looks again.
      } catch (InterruptedException e) {
        due.cancel(false);
        Thread.currentThread().interrupt();
        throw new HttpException(source.request() + " was aborted: its thread was interrupted.", e);
      }
    }
    if (source.isClosed()) {
      throw new HttpException(source.request() + " was aborted: its resource was closed.");
    }
  }

  private void disconnect() {
    if (parser != null) {
      lastId = parser.lastId();
      retry = Objects.requireNonNullElse(parser.retry(), retry);
      parser = null;
      // Aborted first, since closing a body may read on to its end.
      abort.run();
      Streams.closeQuietly(Objects.requireNonNull(body));
    }
  }

  /** Whoever holds the lock when it is closed lets go of the body. */
  private void unlock() {
    reading.unlock();
    if (closed && reading.tryLock()) {
      try {
        disconnect();
      } finally {
        reading.unlock();
      }
    }
  }

  public boolean isClosed() {
    return closed;
  }

  public void close() {
    closed = true;
    abort.run();
    if (!reading.isHeldByCurrentThread() && reading.tryLock()) {
      unlock();
    }
  }
}
