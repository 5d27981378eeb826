package dev.belfry.apache;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.belfry.http.Content;
import dev.belfry.http.transports.Sockets;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.apache.hc.client5.http.io.ManagedHttpClientConnection;
import org.apache.hc.core5.http.ClassicHttpRequest;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.HttpException;
import org.apache.hc.core5.http.io.HttpClientConnection;
import org.apache.hc.core5.http.io.entity.ByteArrayEntity;
import org.apache.hc.core5.util.Timeout;
import org.jspecify.annotations.Nullable;

/**
 * Writes one request and reads the head of its response. It frames a long body itself, because
 * Apache ends one as if it were whole even when its source has failed.
 */
final class Conversation {
  private static final int BLOCK = 1 << 16;

  private final ManagedHttpClientConnection connection;

  /** A response that came before the whole body had gone. */
  private @Nullable ClassicHttpResponse early;

  private boolean sentAll;

  Conversation(HttpClientConnection connection) {
    this.connection = (ManagedHttpClientConnection) connection;
  }

  ClassicHttpResponse run(ClassicHttpRequest head, Content body) throws IOException, HttpException {
    if (body.length() >= 0 && body.length() <= BLOCK && body.isRepeatable()) {
      byte[] bytes = body.length() == 0 ? null : readAll(body);
      connection.sendRequestHeader(head);
      if (bytes != null) {
        head.setEntity(new ByteArrayEntity(bytes, null));
        connection.sendRequestEntity(head);
      }
      connection.flush();
      sentAll = true;
    } else {
      try (InputStream source = body.open()) {
        connection.sendRequestHeader(head);
        connection.flush();
        upload(source, body.length() < 0);
      }
    }
    return early != null ? early : finalResponse();
  }

  private static byte[] readAll(Content body) throws IOException {
    try (InputStream source = body.open()) {
      return source.readAllBytes();
    }
  }

  /** Tells whether the whole request went out, without which the connection is of no more use. */
  boolean sentAll() {
    return sentAll;
  }

  private void upload(InputStream source, boolean chunked) throws IOException, HttpException {
    OutputStream out =
        new BufferedOutputStream(connection.getSocket().getOutputStream(), BLOCK + 16);
    byte[] block = new byte[BLOCK];
    int count;
    do {
      count = source.read(block);
      if (isRefused()) {
        return;
      }
      try {
        write(out, block, Math.max(0, count), chunked && count != 0);
      } catch (IOException broken) {
        readLastWords(broken);
        return;
      }
    } while (count >= 0);
    sentAll = true;
  }

  private static void write(OutputStream out, byte[] block, int count, boolean chunk)
      throws IOException {
    if (chunk) {
      out.write((Integer.toHexString(count) + "\r\n").getBytes(US_ASCII));
    }
    out.write(block, 0, count);
    if (chunk) {
      out.write("\r\n".getBytes(US_ASCII));
    }
    out.flush();
  }

  /** Takes a response that has arrived already, and tells whether the server wants no more. */
  private boolean isRefused() throws IOException, HttpException {
    if (early == null
        && Sockets.hasBytes(connection.getSocket())
        && connection.isDataAvailable(Timeout.ONE_MILLISECOND)) {
      ClassicHttpResponse response = connection.receiveResponseHeader();
      early = isInterim(response) ? null : response;
    }
    return early != null && early.getCode() >= 300;
  }

  /** A server that refuses a body may say why, and then close without reading it. */
  private void readLastWords(IOException broken) throws IOException {
    try {
      early = early != null ? early : finalResponse();
    } catch (IOException | HttpException none) {
      broken.addSuppressed(none);
      throw broken;
    }
  }

  private ClassicHttpResponse finalResponse() throws IOException, HttpException {
    ClassicHttpResponse response = connection.receiveResponseHeader();
    while (isInterim(response)) {
      response = connection.receiveResponseHeader();
    }
    return response;
  }

  private static boolean isInterim(ClassicHttpResponse response) throws IOException {
    if (response.getCode() == 101) {
      throw new IOException("The server switched protocols, though it was not asked to.");
    }
    return response.getCode() < 200;
  }
}
