package org.ngrcfmi.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import org.ngrcfmi.cosim.ModelFailedException;

/** What parent and worker say to each other: a kind, a length, and that many bytes. */
final class Message {
  /** TASK and END_JOB are each answered by any number of OUTPUTs and one of the last four. */
  enum Kind {
    JOB_CLASS,
    CONFIGURATION,
    TASK,
    END_JOB,
    OUTPUT,
    DONE,
    FAILED,
    BAD_INPUT,
    BROKEN
  }

  private static final Kind[] KINDS = Kind.values();
  private static final int HEADER = 1 + Integer.BYTES;

  final Kind kind;
  final byte[] body;

  Message(Kind kind, byte[] body) {
    this.kind = kind;
    this.body = body;
  }

  static Message of(Kind kind, String text) {
    return new Message(kind, text.getBytes(UTF_8));
  }

  static Message of(ModelFailedException failure) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    out.writeUTF(failure.model());
    out.writeDouble(failure.time());
    out.writeUTF(failure.reason());
    out.write(String.join("\n", failure.log()).getBytes(UTF_8));
    return new Message(Kind.FAILED, bytes.toByteArray());
  }

  String text() {
    return new String(body, UTF_8);
  }

  ModelFailedException failure() throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(body));
    return new ModelFailedException(
        in.readUTF(),
        in.readDouble(),
        in.readUTF(),
        new String(in.readAllBytes(), UTF_8).lines().toList());
  }

  @SuppressWarnings("EnumOrdinal") // Both ends run this very class.
  void send(ByteChannel channel) throws IOException {
    ByteBuffer all = ByteBuffer.allocate(HEADER + body.length);
    all.put((byte) kind.ordinal()).putInt(body.length).put(body).flip();
    while (all.hasRemaining()) {
      channel.write(all);
    }
  }

  static Message receive(ByteChannel channel) throws IOException {
    ByteBuffer header = fill(channel, HEADER);
    return new Message(KINDS[header.get(0)], fill(channel, header.getInt(1)).array());
  }

  private static ByteBuffer fill(ByteChannel channel, int length) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(length);
    while (buffer.hasRemaining()) {
      if (channel.read(buffer) < 0) {
        throw new EOFException();
      }
    }
    return buffer;
  }
}
