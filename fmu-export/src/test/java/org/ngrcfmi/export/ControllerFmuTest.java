package org.ngrcfmi.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ngrcfmi.export.law.SampleControllers.PLAN;
import static org.ngrcfmi.export.law.SampleControllers.TWIN;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TimeZone;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ngrcfmi.export.ControllerFmu.Label;
import org.ngrcfmi.export.internal.Platform;
import org.ngrcfmi.export.law.SampleControllers;

class ControllerFmuTest {
  private static final String DESCRIPTION = "modelDescription.xml";
  private static final String PAGE = "documentation/index.html";

  @TempDir Path folder;

  @Test
  void theSamePlanGivesTheSameBytesInAnyLocaleAndTimeZone() throws IOException {
    Path here = folder.resolve("here.fmu");
    Path abroad = folder.resolve("abroad.fmu");
    controller("F_x").write(here);
    Locale locale = Locale.getDefault();
    TimeZone zone = TimeZone.getDefault();
    try {
      Locale.setDefault(Locale.forLanguageTag("ar-EG"));
      TimeZone.setDefault(TimeZone.getTimeZone("Asia/Kathmandu"));
      controller("F_x").write(abroad);
    } finally {
      Locale.setDefault(locale);
      TimeZone.setDefault(zone);
    }
    assertThat(abroad).hasSameBinaryContentAs(here);
  }

  @Test
  void anotherControllerHasAnotherGuid() throws Exception {
    assertThat(pack(controller("F_x")).find(DESCRIPTION, "//@guid"))
        .isNotEqualTo(pack(controller("G_x")).find(DESCRIPTION, "//@guid"));
  }

  @Test
  void itNamesThePlatformsThatItPacked() throws IOException {
    Path file = folder.resolve("controller.fmu");
    List<String> platforms = controller("F_x").write(file);
    assertThat(platforms).contains(Platform.current().fmiName());
    assertThat(Packed.of(file).files().below("binaries/").names())
        .map(name -> name.substring(0, name.indexOf('/')))
        .containsExactlyInAnyOrderElementsOf(platforms);
  }

  @Test
  void thePlantsNamesUnitsAndDescriptionsCarryOverAsText() throws Exception {
    String name = "motor.f[1,2]<&>";
    String words = "\"Kraft\" für <script>%s</script>";
    Packed fmu =
        pack(
            controller(name)
                .withLabels(Map.of(name, new Label("N/m", words), "y", new Label("°C", ""))));
    String command = "//ScalarVariable[@name='u_" + name + "']";

    assertThat(fmu.find(DESCRIPTION, command + "/@description")).endsWith(words);
    assertThat(fmu.find(DESCRIPTION, command + "/Real/@unit")).isEqualTo("N/m");
    assertThat(fmu.find(DESCRIPTION, "//*[@name='y_y']/Real/@unit")).isEqualTo("°C");
    assertThat(fmu.find(DESCRIPTION, "//*[@name='ref_y']/Real/@unit")).isEqualTo("°C");
    assertThat(fmu.find(DESCRIPTION, "count(//Unit[@name='°C'])")).isEqualTo("1");
    assertThat(fmu.text(PAGE)).contains("für &lt;script&gt;%s").doesNotContain("<script>");
  }

  @Test
  void itsPageSaysWhatItLearnedFromAndHowToWireIt() throws IOException {
    assertThat(pack(controller("F_x")).text(PAGE))
        .contains("p = 0.5, 0.7, 0.9", "<td>u_F_x</td>", "<td>y_x</td>")
        .contains("Keep the plant&apos;s p at 0.6.", "every 0.1 s");
  }

  private static ControllerFmu controller(String force) {
    return ControllerFmu.of(SampleControllers.forces(force, "F_y")).withOrigin(TWIN, PLAN);
  }

  private Packed pack(ControllerFmu controller) throws IOException {
    Path file = folder.resolve("controller.fmu");
    controller.write(file);
    return Packed.of(file);
  }
}
