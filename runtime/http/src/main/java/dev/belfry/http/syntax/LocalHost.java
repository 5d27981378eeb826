package dev.belfry.http.syntax;

import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.util.List;
import java.util.regex.Pattern;

/** What this machine is called. Nothing is cached, since interfaces come and go. */
public final class LocalHost {
  private static final String OCTET = "(25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
  private static final Pattern ADDRESS =
      Pattern.compile("(" + OCTET + "\\.){3}" + OCTET + "|\\[.*]");

  private LocalHost() {}

  public static boolean is(String host) {
    if (!ADDRESS.matcher(host).matches()) {
      String name = host.replaceFirst("\\.$", "");
      return name.equals("localhost")
          || name.endsWith(".localhost")
          || (!name.isEmpty() && name.equalsIgnoreCase(name()));
    }
    try {
      @SuppressWarnings("AddressSelection") // A literal is one address, and needs no look-up.
      InetAddress address = InetAddress.getByName(host);
      return address.isLoopbackAddress()
          || address.isAnyLocalAddress()
          || addresses().contains(address);
    } catch (UnknownHostException malformed) {
      return false;
    }
  }

  public static String name() {
    try {
      return InetAddress.getLocalHost().getHostName();
    } catch (UnknownHostException unresolved) {
      // The name is known even where it does not resolve, and the message starts with it.
      return String.valueOf(unresolved.getMessage()).split(":", 2)[0];
    }
  }

  public static List<InetAddress> addresses() {
    try {
      return NetworkInterface.networkInterfaces().flatMap(NetworkInterface::inetAddresses).toList();
    } catch (SocketException e) {
      throw new UncheckedIOException("The network interfaces cannot be listed.", e);
    }
  }
}
