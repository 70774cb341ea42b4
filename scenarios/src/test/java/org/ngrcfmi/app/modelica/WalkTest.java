package org.ngrcfmi.app.modelica;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.MatchResult;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows docs/openmodelica.md. Its blocks in bash install programs, and are left to CI. */
@Tag("slow")
class WalkTest {
  @Test
  void itsCommandsPrintWhatItSays(@TempDir Path folder) throws Exception {
    var place = new Workplace(folder);
    place.write("PowerSystem.mo", Files.readString(Path.of("src/main/modelica/PowerSystem.mo")));
    String printed = "";
    int outputs = 0;
    for (MatchResult block : Workplace.blocks()) {
      String content = block.group(2);
      switch (block.group(1)) {
        case "modelica", "lua" -> place.write(content.substring(3, content.indexOf('\n')), content);
        case "sh" -> printed = place.sh(0, content);
        case "text" -> {
          assertThat(printed).contains(content);
          outputs++;
        }
        default -> assertThat(block.group(1)).isEqualTo("bash");
      }
    }
    assertThat(outputs).isEqualTo(6);
  }
}
