package io.gridloop.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(location -> !location.contains("/testing/"))
          .importPackages("io.gridloop");

  @Test
  void eachModuleUsesOnlyThoseThatItMay() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .ensureAllClassesAreContainedInArchitecture()
        .layer("schemas")
        .definedBy("io.gridloop.schemas..")
        .layer("grid")
        .definedBy("io.gridloop.grid..")
        .layer("control")
        .definedBy("io.gridloop.control..")
        .layer("streams")
        .definedBy("io.gridloop.streams..")
        .layer("simulator")
        .definedBy("io.gridloop.simulator..")
        .layer("cluster")
        .definedBy("io.gridloop.cluster..")
        .layer("console")
        .definedBy("io.gridloop.console..")
        .layer("cli")
        .definedBy("io.gridloop.cli..")
        .whereLayer("schemas")
        .mayNotAccessAnyLayer()
        .whereLayer("grid")
        .mayNotAccessAnyLayer()
        .whereLayer("cluster")
        .mayNotAccessAnyLayer()
        .whereLayer("control")
        .mayOnlyAccessLayers("grid")
        .whereLayer("streams")
        .mayOnlyAccessLayers("schemas", "grid", "control")
        .whereLayer("simulator")
        .mayOnlyAccessLayers("schemas", "grid")
        .whereLayer("console")
        .mayOnlyAccessLayers("schemas")
        .whereLayer("cli")
        .mayNotBeAccessedByAnyLayer()
        .check(CLASSES);
  }

  @Test
  void controlHasNoKafkaNoIoNoClockAndNoPowerFlow() {
    noClasses()
        .that()
        .resideInAPackage("io.gridloop.control..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.apache.kafka..",
            "org.apache.avro..",
            "java.io..",
            "java.nio.file..",
            "java.net..",
            "io.gridloop.grid.powerflow..",
            "io.gridloop.grid.cases..")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(Instant.class, "now")
        .check(CLASSES);
  }
}
