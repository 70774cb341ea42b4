package org.ngrcfmi.worker;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The parent's end of a worker's socket. It never waits long without asking whether the worker is
 * still worth waiting for, and ends like a closed stream if not.
 */
final class WatchedChannel implements ByteChannel {
  private static final int PATROL_MILLIS = 25;

  private final Rendezvous rendezvous;
  private final Selector selector = Selector.open();
  private final BooleanSupplier worthWaiting;
  private @Nullable SocketChannel socket;

  WatchedChannel(Path folder, BooleanSupplier worthWaiting) throws IOException {
    this.worthWaiting = worthWaiting;
    rendezvous = new Rendezvous(folder);
  }

  @Override
  public int read(ByteBuffer target) throws IOException {
    SocketChannel connected = connect();
    // Asking first lets everything that a dead worker sent be read.
    boolean alive = worthWaiting.getAsBoolean();
    int count = connected.read(target);
    if (count == 0) {
      await(connected, SelectionKey.OP_READ, alive);
    }
    return count;
  }

  @Override
  public int write(ByteBuffer source) throws IOException {
    SocketChannel connected = connect();
    int count = connected.write(source);
    if (count == 0) {
      await(connected, SelectionKey.OP_WRITE, worthWaiting.getAsBoolean());
    }
    return count;
  }

  /** Waits until the worker has started. */
  SocketChannel connect() throws IOException {
    while (socket == null) {
      socket = rendezvous.accept();
      if (socket == null) {
        await(rendezvous.server, SelectionKey.OP_ACCEPT, worthWaiting.getAsBoolean());
      } else {
        socket.configureBlocking(false);
        rendezvous.close();
      }
    }
    return socket;
  }

  @Override
  public boolean isOpen() {
    return selector.isOpen();
  }

  @Override
  public void close() throws IOException {
    selector.close();
    rendezvous.close();
    if (socket != null) {
      socket.close();
    }
  }

  private void await(SelectableChannel channel, int operation, boolean alive) throws IOException {
    if (!alive) {
      throw new EOFException();
    }
    channel.register(selector, operation);
    selector.select(ready -> {}, PATROL_MILLIS);
  }
}
