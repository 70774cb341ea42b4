package org.ngrcfmi.worker;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(1800)
class RendezvousTest {
  @Test
  void aPathTooLongForASocketFallsBackToLoopbackAndAdmitsOnlyTheWorker(@TempDir Path parent)
      throws IOException {
    Path folder = Files.createDirectory(parent.resolve("long".repeat(30)));
    try (Rendezvous rendezvous = new Rendezvous(folder);
        SocketChannel stranger = SocketChannel.open(rendezvous.server.getLocalAddress());
        SocketChannel worker = Rendezvous.join(folder)) {
      rendezvous.server.configureBlocking(true);
      assertThat(stranger.isConnected()).isTrue();
      assertThat(rendezvous.accept()).isNull();
      try (SocketChannel accepted = rendezvous.accept()) {
        Message.of(Message.Kind.DONE, "hello").send(worker);
        assertThat(Message.receive(accepted).text()).isEqualTo("hello");
      }
    }
  }
}
