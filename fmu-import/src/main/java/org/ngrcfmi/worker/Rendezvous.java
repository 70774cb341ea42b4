package org.ngrcfmi.worker;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * How a worker finds its parent: by a Unix socket in their private folder. Where the system has
 * none, or the path is too long for one, they use the loopback interface. Each side then leaves its
 * port in the folder, so that no other program can pass for the worker.
 */
final class Rendezvous implements Closeable {
  private static final String SOCKET = "socket";
  private static final String PARENT_PORT = "parent-port";
  private static final String WORKER_PORT = "worker-port";

  final ServerSocketChannel server;
  private final Path folder;

  /** The parent's side. */
  Rendezvous(Path folder) throws IOException {
    this.folder = folder;
    server = listen(folder);
    server.configureBlocking(false);
  }

  /** The worker's side. */
  static SocketChannel join(Path folder) throws IOException {
    if (!Files.exists(folder.resolve(PARENT_PORT))) {
      return SocketChannel.open(UnixDomainSocketAddress.of(folder.resolve(SOCKET)));
    }
    SocketChannel socket = SocketChannel.open().bind(loopback(0));
    socket.setOption(StandardSocketOptions.TCP_NODELAY, true);
    writePort(folder.resolve(WORKER_PORT), socket.getLocalAddress());
    socket.connect(readPort(folder.resolve(PARENT_PORT)));
    return socket;
  }

  /** The worker's connection, or null if it has not come yet. */
  @Nullable SocketChannel accept() throws IOException {
    SocketChannel socket = server.accept();
    if (socket != null && socket.getRemoteAddress() instanceof InetSocketAddress caller) {
      if (!isWorker(caller)) {
        socket.close();
        return null;
      }
      socket.setOption(StandardSocketOptions.TCP_NODELAY, true);
    }
    return socket;
  }

  @Override
  public void close() throws IOException {
    server.close();
  }

  private boolean isWorker(InetSocketAddress caller) {
    try {
      return caller.equals(readPort(folder.resolve(WORKER_PORT)));
    } catch (IOException | NumberFormatException notWrittenYet) {
      return false;
    }
  }

  private static ServerSocketChannel listen(Path folder) throws IOException {
    ServerSocketChannel local = null;
    try {
      local = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
      return local.bind(UnixDomainSocketAddress.of(folder.resolve(SOCKET)));
    } catch (IOException | UnsupportedOperationException unavailable) {
      if (local != null) {
        local.close();
      }
      ServerSocketChannel server = ServerSocketChannel.open().bind(loopback(0));
      writePort(folder.resolve(PARENT_PORT), server.getLocalAddress());
      return server;
    }
  }

  private static InetSocketAddress loopback(int port) {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
  }

  private static void writePort(Path file, SocketAddress address) throws IOException {
    Files.writeString(file, Integer.toString(((InetSocketAddress) address).getPort()));
  }

  private static InetSocketAddress readPort(Path file) throws IOException {
    return loopback(Integer.parseInt(Files.readString(file)));
  }
}
