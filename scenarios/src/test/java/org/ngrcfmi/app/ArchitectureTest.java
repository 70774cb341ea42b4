package org.ngrcfmi.app;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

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
        .layer("core")
        .definedBy(
            packages("data", "twin", "learn", "measure", "regime", "plan", "control", "track"))
        .layer("import")
        .definedBy(packages("cosim", "fmi", "worker"))
        .layer("export")
        .definedBy(packages("export"))
        .layer("application")
        .definedBy(packages("experiment", "app"))
        .whereLayer("core")
        .mayNotAccessAnyLayer()
        .whereLayer("import")
        .mayNotAccessAnyLayer()
        .whereLayer("export")
        .mayOnlyAccessLayers("core")
        .check(CLASSES);
  }

  @Test
  void noPackagesImportEachOtherInACircle() {
    slices().matching("org.ngrcfmi.(**)").should().beFreeOfCycles().check(CLASSES);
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

  private static String[] packages(String... names) {
    return Stream.of(names).map(name -> "org.ngrcfmi." + name + "..").toArray(String[]::new);
  }
}
