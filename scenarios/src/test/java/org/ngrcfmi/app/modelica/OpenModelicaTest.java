package org.ngrcfmi.app.modelica;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ngrcfmi.app.run.Summary;
import org.ngrcfmi.app.testing.Folders;
import org.ngrcfmi.data.CsvTable;

/** Compiles full Modelica with omc. */
@Tag("slow")
class OpenModelicaTest {
  @TempDir Path folder;
  private Workplace place;

  @BeforeEach
  void copyModels() throws IOException {
    place = new Workplace(folder);
    Folders.copy(Workplace.MODELS, folder.resolve("my models"));
  }

  @Test
  void aPlantIsCompiledAgainOnlyWhenASourceChanges() throws Exception {
    place.environment.put("NGRC_CACHE", folder.resolve("cache").toString());
    // At rest the outlet passes the pump's flow q, so the level is q + q³.
    assertThat(level("'my models/Plants' --model Plants.Tanks.Tank")).isCloseTo(2, within(1e-6));
    Files.move(folder.resolve("my models"), folder.resolve("moved"));
    assertThat(level("moved/Plants/Tanks/Tank.mo")).isCloseTo(2, within(1e-6));
    assertThat(place.sh(0, "ls cache/fmus/*.fmu").lines()).hasSize(1);

    place.sh(0, "sed -i.old s/0.5/1/ moved/Plants/Resources/Include/efficiency.c");
    assertThat(level("moved/Plants/Tanks/Tank.mo")).isCloseTo(10, within(1e-6));

    place.sh(0, "sed -i.old 's/port.q^3/nothing/' moved/Parts/package.mo");
    assertThat(place.sh(2, "ngrc inspect moved/Plants/Tanks/Tank.mo"))
        .contains("Parts/package.mo:17:", "nothing");
  }

  @Test
  void aPlantMayStartAtRestAndDelayAJump() throws Exception {
    place.write(
        "Rest.mo",
        """
      model Rest
        input Real u(start = 3);
        output Real x, late(start = 0, fixed = true);
      initial equation
        der(x) = 0;
      equation
        der(x) = 2*u - x;
        der(late) = delay(if time < 0.25 then 0 else 1, 0.5);
      end Rest;
      """);
    place.sh(
        0, "ngrc simulate Rest.mo --stop-time 1 --output-interval 0.25 --output-file rest.csv");
    CsvTable rest = CsvTable.read(folder.resolve("rest.csv"));
    assertThat(rest.numbers(rest.column("x"))).containsOnly(new double[] {6}, within(1e-9));
    assertThat(rest.numbers(rest.column("late"))[4]).isCloseTo(0.25, within(1e-4));
  }

  @Test
  void theExampleCarriesItsLibraryItsCodeAndItsOddNames() throws Exception {
    place.sh(
        0,
        "ngrc init 'my models/Plants' --model Plants.Tanks.Tank --track 'level[1]=0.5:2.5' --out tank.yaml");
    place.sh(
        0,
        "ngrc run tank.yaml --set trials=4 --set trials.margins=false --out run; rm -r 'my models'");

    double[] end =
        place.simulated(
            """
            loadFile("run/modelica/NgrcController/package.mo");
            simulate(NgrcController.Examples.ClosedLoop);
            """,
            1190 * Summary.read(folder.resolve("run/summary.json")).plant().step(),
            "plant.level[1]",
            "controller.phase");

    assertThat(end).containsExactly(new double[] {1.5, 3}, within(1e-3));
  }

  @Test
  void theExampleRunsTheDutyWithAnOnOffInputAndThePlantsOwnWeather() throws Exception {
    place.write(
        "Shed.mo",
        """
      model Shed
        input Boolean heat(start = false);
        output Real T(start = 20, fixed = true);
        Real outside = 5 + 4*sin(time*6.2832/86400) + 3*cos(time*6.2832/31536000);
        parameter Real loss = 1;
      equation
        30000*der(T) = (if heat then 40 else 0) - loss*(T - outside);
      end Shed;
      """);
    place.write(
        "days.csv",
        "time,min_T,price_heat\n"
            + IntStream.range(0, 72)
                .mapToObj(
                    hour ->
                        "%s,%s,%s\n"
                            .formatted(
                                3600 * hour, hour % 24 < 12 ? 16 : 20, hour % 24 < 18 ? 1 : 2))
                .collect(Collectors.joining()));
    place.write(
        "shed.yaml",
        """
      plant: {fmu: Shed.mo, step: 900, actuators: {heat: {dwell: 1800}}, disturbances: outside}
      goal: {keep: {T: {max: 26}}, minimise: heat, preview: 21600, duty: days.csv}
      trials: 4
      """);
    assertThat(place.sh(0, "ngrc run shed.yaml --out run"))
        .contains("switches of heat", "thermostat");
    place.sh(0, "ngrc simulate run/system.ssp --output-file loop.csv");
    // Before 18 h of the second day, it has stored heat for the dear evening.
    double[] seen =
        place.simulated(
            "loadFile(\"run/modelica/NgrcController/package.mo\"); simulate(NgrcController.Examples.ClosedLoop);",
            41.9 * 3600,
            "plant.T",
            "controller.phase",
            "controller.min_T",
            "controller.ahead_price_heat[4]");
    assertThat(seen[0]).isBetween(22.0, 26.2);
    assertThat(Arrays.copyOfRange(seen, 1, 4)).containsExactly(3, 20, 2);
  }

  @Test
  void faultsComeWithTheirPlaceOrTheirRemedy() throws Exception {
    Files.writeString(
        folder.resolve("Wide.mo"), "model Wide\n  Real x = k;\nend Wide;", StandardCharsets.UTF_16);
    place.write("Cut.mo", "model Cut\n  Real x\nend Cut;");
    place.write("Loose.mo", "model Loose Real x, y; equation x = 1; end Loose;");

    assertThat(place.sh(2, "ngrc inspect Wide.mo")).contains("Wide.mo:2:", "Variable k not found");
    assertThat(place.sh(2, "ngrc simulate Cut.mo")).contains("Cut.mo:3:");
    assertThat(place.sh(2, "ngrc init Loose.mo")).contains("Too few equations");
    assertThat(place.sh(2, "ngrc inspect 'my models/Plants'"))
        .contains("--model", "Plants.Decay, Plants.Tanks.Tank");
    assertThat(place.sh(2, "ngrc inspect Loose.mo --model 'Loose); system(\"touch ran\"'"))
        .contains("no Modelica name");
    place.write(
        "Old.mo",
        "model Old Modelica.Gone x; annotation(uses(Modelica(version = \"1.6\"))); end Old;");
    assertThat(place.sh(2, "ngrc inspect Old.mo")).contains("Notification:", "(1.6)");
    assertThat(place.sh(2, "NGRC_OMC=/no/omc ngrc inspect Loose.mo"))
        .contains("NGRC_OMC names /no/omc");
  }

  private double level(String plant) throws Exception {
    place.sh(0, "ngrc simulate " + plant + " --output-file level.csv --force");
    return CsvTable.read(folder.resolve("level.csv")).numbers(1)[0];
  }
}
