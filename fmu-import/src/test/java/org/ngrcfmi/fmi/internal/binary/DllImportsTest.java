package org.ngrcfmi.fmi.internal.binary;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.Native;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DllImportsTest {
  @ParameterizedTest
  @ValueSource(strings = {"win32-x86", "win32-x86-64"})
  void readsJnasOwnLibraryAndNothingFromATruncatedOne(String platform) throws IOException {
    try (InputStream in = Native.class.getResourceAsStream(platform + "/jnidispatch.dll")) {
      byte[] dll = in.readAllBytes();
      assertThat(DllImports.of(dll)).containsExactlyInAnyOrder("PSAPI.DLL", "KERNEL32.dll");
      assertThat(DllImports.of(Arrays.copyOf(dll, 2000))).isEmpty();
    }
  }
}
