package org.ngrcfmi.worker;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import org.ngrcfmi.data.AtomicFile;
import org.ngrcfmi.fmi.internal.InstanceStatus;

/**
 * A file that a worker maps and its parent reads, which holds what a crash would otherwise take
 * along: the status of the instances, and the output that has not been sent yet. Output byte n of a
 * task lies at n modulo the size of the ring.
 */
final class SharedMemory {
  private static final int WRITTEN = InstanceStatus.TABLE_SIZE;
  private static final int RING = WRITTEN + Long.BYTES;
  private static final int RING_SIZE = 1 << 16;
  private static final int SIZE = RING + RING_SIZE;
  private static final String FILE = "shared";

  final ByteBuffer bytes;

  /** The worker's side. */
  SharedMemory(Path folder) throws IOException {
    try (FileChannel file = FileChannel.open(folder.resolve(FILE), READ, WRITE)) {
      bytes = file.map(FileChannel.MapMode.READ_WRITE, 0, SIZE);
    }
  }

  private SharedMemory(byte[] copy) {
    bytes = ByteBuffer.wrap(copy);
  }

  /** The parent's side. Java cannot end a mapping, and Windows cannot delete a mapped file. */
  static final class Watcher {
    private final RandomAccessFile file;
    private final byte[] copy = new byte[SIZE];
    private boolean closed;

    Watcher(Path folder) throws IOException {
      // A file that is only sized has no room on the disk yet, and a full one would end the worker.
      AtomicFile.write(folder.resolve(FILE), out -> out.write(copy));
      file = new RandomAccessFile(folder.resolve(FILE).toFile(), "rw");
    }

    synchronized void clearOutput() throws IOException {
      file.seek(WRITTEN);
      file.write(new byte[Long.BYTES]);
    }

    /** The present content, or after {@link #close} the last. */
    synchronized SharedMemory look() {
      try {
        if (!closed) {
          file.seek(0);
          file.readFully(copy);
        }
        return new SharedMemory(copy);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    synchronized void close() {
      try (file) {
        look();
        closed = true;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  /** The output that follows the first {@code sent} bytes. */
  byte[] unsent(long sent) {
    int from = (int) (sent % RING_SIZE);
    long count = Math.min(bytes.getLong(WRITTEN) - sent, RING_SIZE - from);
    byte[] rest = new byte[(int) Math.max(0, count)];
    bytes.get(RING + from, rest);
    return rest;
  }

  /** The worker's end of a task's output. */
  OutputStream output(ByteChannel channel) {
    return new OutputStream() {
      private final byte[] single = new byte[1];
      private long written;
      private long sent;

      @Override
      public void write(int value) throws IOException {
        single[0] = (byte) value;
        write(single, 0, 1);
      }

      @Override
      public void write(byte[] source, int offset, int length) throws IOException {
        for (int done = 0; done < length; ) {
          int at = (int) (written % RING_SIZE);
          int count = Math.min(length - done, RING_SIZE - at);
          bytes.put(RING + at, source, offset + done, count);
          done += count;
          written += count;
          bytes.putLong(WRITTEN, written);
          if (at + count == RING_SIZE) {
            flush();
          }
        }
      }

      @Override
      public void flush() throws IOException {
        if (sent < written) {
          new Message(Message.Kind.OUTPUT, unsent(sent)).send(channel);
          sent = written;
        }
      }
    };
  }
}
