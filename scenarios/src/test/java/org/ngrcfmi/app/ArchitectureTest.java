package org.ngrcfmi.app;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Instant;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.ngrcfmi");

  @Test
  void modulesUseEachOtherInOneDirection() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .ensureAllClassesAreContainedInArchitecture()
        .layer("data")
        .definedBy(packages("data"))
        .layer("core")
        .definedBy(
            packages(
                "twin", "learn", "measure", "regime", "plan", "control", "track", "simulation"))
        .layer("import")
        .definedBy(packages("cosim", "fmi", "ssp", "worker"))
        .layer("export")
        .definedBy(packages("export"))
        .layer("application")
        .definedBy(packages("experiment", "app"))
        .whereLayer("data")
        .mayNotAccessAnyLayer()
        .whereLayer("core")
        .mayOnlyAccessLayers("data")
        .whereLayer("import")
        .mayOnlyAccessLayers("data")
        .whereLayer("export")
        .mayOnlyAccessLayers("core", "data")
        .check(CLASSES);
  }

  @Test
  void noPackagesImportEachOtherInACircle() {
    slices().matching("org.ngrcfmi.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void twinsAndTheirLearningKnowNothingOfControl() {
    noClasses()
        .that()
        .resideInAnyPackage(packages("twin", "learn"))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(packages("control", "track"))
        .check(CLASSES);
  }

  @Test
  void theRunKnowsNoKindOfGoal() {
    noClasses()
        .that()
        .resideInAnyPackage(packages("app.run", "app.source"))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.ngrcfmi.app.transition", "org.ngrcfmi.app.tracking")
        .check(CLASSES);
  }

  /** Only a user's timeouts, the pace of progress reports and the age of cached files may. */
  @Test
  void nothingElseReadsAClock() {
    noClasses()
        .that()
        .haveNameNotMatching(".*\\.(Worker|RunProgress|FmuCache)")
        .should()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .callMethod(Instant.class, "now")
        .check(CLASSES);
  }

  @Test
  void theOrchestratorKnowsNothingOfFmi() {
    noClasses()
        .that()
        .resideInAnyPackage(packages("cosim"))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.ngrcfmi.fmi..", "com.sun.jna..", "no.ntnu..")
        .check(CLASSES);
  }

  @Test
  void theApplicationUsesNoInternalPackageOfAnotherModule() {
    noClasses()
        .that()
        .resideInAnyPackage(packages("app", "experiment"))
        .should()
        .dependOnClassesThat(
            resideInAPackage("org.ngrcfmi..internal..")
                .and(resideOutsideOfPackage("org.ngrcfmi.experiment..")))
        .check(CLASSES);
  }

  @ParameterizedTest
  @ValueSource(strings = {"..fmi.internal.v2..", "..fmi.internal.v3.."})
  void onlyItsBindingKnowsAVersionOfFmi(String binding) {
    noClasses()
        .that()
        .resideOutsideOfPackage(binding)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(binding, binding.contains("v2") ? "no.ntnu.." : binding)
        .check(CLASSES);
  }

  private static String[] packages(String... names) {
    return Stream.of(names).map(name -> "org.ngrcfmi." + name + "..").toArray(String[]::new);
  }
}
