package dev.belfry.okhttp;

import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketAddress;
import java.net.SocketException;
import java.nio.channels.SocketChannel;
import org.jspecify.annotations.Nullable;

/** A socket whose input is metered. It passes on only the methods that OkHttp calls. */
@SuppressWarnings("UnsynchronizedOverridesSynchronized") // The other socket has the state.
final class MeteredSocket extends Socket {
  private final Socket wire;
  private @Nullable MeteredInput input;

  MeteredSocket(Socket wire) {
    this.wire = wire;
  }

  @Override
  public MeteredInput getInputStream() throws IOException {
    if (input == null) {
      input = new MeteredInput(wire.getInputStream(), wire.getChannel() != null);
    }
    return input;
  }

  @Override
  public OutputStream getOutputStream() throws IOException {
    return wire.getOutputStream();
  }

  @Override
  public @Nullable SocketChannel getChannel() {
    return wire.getChannel();
  }

  @Override
  public void connect(SocketAddress address, int timeout) throws IOException {
    wire.connect(address, timeout);
  }

  @Override
  public InetAddress getInetAddress() {
    return wire.getInetAddress();
  }

  @Override
  public int getSoTimeout() throws SocketException {
    return wire.getSoTimeout();
  }

  @Override
  public void setSoTimeout(int timeout) throws SocketException {
    wire.setSoTimeout(timeout);
  }

  @Override
  public boolean isInputShutdown() {
    return wire.isInputShutdown();
  }

  @Override
  public boolean isOutputShutdown() {
    return wire.isOutputShutdown();
  }

  @Override
  public void shutdownInput() throws IOException {
    wire.shutdownInput();
  }

  @Override
  public void shutdownOutput() throws IOException {
    wire.shutdownOutput();
  }

  @Override
  public boolean isClosed() {
    return wire.isClosed();
  }

  @Override
  public void close() throws IOException {
    wire.close();
  }
}
