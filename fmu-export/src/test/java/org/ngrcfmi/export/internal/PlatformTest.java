package org.ngrcfmi.export.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlatformTest {
  @ParameterizedTest
  @CsvSource({
    "Linux, amd64, binaries/linux64/m.so",
    "Linux, aarch64, binaries/aarch64-linux/m.so",
    "Mac OS X, x86_64, binaries/darwin64/m.dylib",
    "Mac OS X, aarch64, binaries/aarch64-darwin/m.dylib",
    "Windows 11, amd64, binaries/win64/m.dll"
  })
  void eachProcessorHasItsOwnFolder(String system, String processor, String binary) {
    assertThat(Platform.of(system, processor).binary("m")).isEqualTo(binary);
  }
}
