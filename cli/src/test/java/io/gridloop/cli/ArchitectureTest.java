package io.gridloop.cli;

import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.simpleName;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.Architectures.LayeredArchitecture;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import io.gridloop.control.GridController;
import io.gridloop.control.Timeline;
import java.time.Instant;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(location -> !location.contains("/testing/"))
          .importPackages("io.gridloop");

  private static final Map<String, String> MAY_USE =
      Map.ofEntries(
          Map.entry("job", ""),
          Map.entry("schemas", ""),
          Map.entry("grid", ""),
          Map.entry("cluster", "job"),
          Map.entry("lp", ""),
          Map.entry("control", "grid lp"),
          Map.entry("scada", "job schemas grid"),
          Map.entry("streams", "job schemas grid control scada"),
          Map.entry("opcua", "job schemas grid scada streams"),
          Map.entry("simulator", "schemas grid scada"),
          Map.entry("console", "job schemas"),
          Map.entry("replay", "job schemas grid control scada streams console"),
          Map.entry(
              "lab", "job schemas grid cluster control scada streams simulator console replay"),
          Map.entry(
              "cli",
              "job schemas grid lp cluster control scada streams opcua simulator console replay"
                  + " lab"));

  /** They call the stages, which use the values that share their released package. */
  private static final Set<String> FACADES =
      Set.of(GridController.class.getName(), Timeline.class.getName());

  @Test
  void eachModuleUsesOnlyThoseThatItMay() {
    LayeredArchitecture modules =
        layeredArchitecture()
            .consideringOnlyDependenciesInLayers()
            .ensureAllClassesAreContainedInArchitecture();
    for (String module : MAY_USE.keySet()) {
      modules = modules.layer(module).definedBy("io.gridloop." + module + "..");
    }
    for (Map.Entry<String, String> module : MAY_USE.entrySet()) {
      modules =
          module.getValue().isEmpty()
              ? modules.whereLayer(module.getKey()).mayNotAccessAnyLayer()
              : modules
                  .whereLayer(module.getKey())
                  .mayOnlyAccessLayers(module.getValue().split(" "));
    }
    modules.check(CLASSES);
  }

  @Test
  void packagesFormNoCycle() {
    slices()
        .assignedFrom(
            new SliceAssignment() {
              @Override
              public SliceIdentifier getIdentifierOf(JavaClass type) {
                return SliceIdentifier.of(
                    FACADES.contains(type.getName().replaceFirst("\\$.*", ""))
                        ? "facades of control"
                        : type.getPackageName());
              }

              @Override
              public String getDescription() {
                return "packages";
              }
            })
        .should()
        .beFreeOfCycles()
        .check(CLASSES);
  }

  @Test
  void theStagesOfControlStayInsideIt() {
    noClasses()
        .that()
        .resideOutsideOfPackage("io.gridloop.control..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.gridloop.control.internal..")
        .check(CLASSES);
  }

  @Test
  void onlyTheCommandLineParsesArguments() {
    noClasses()
        .that()
        .resideOutsideOfPackage("io.gridloop.cli..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("picocli..")
        .check(CLASSES);
  }

  @Test
  void everyPackageSaysWhatItIsFor() {
    assertThat(
            CLASSES.stream()
                .map(JavaClass::getPackageName)
                .distinct()
                .filter(name -> !name.endsWith(".avro")))
        .allMatch(name -> CLASSES.contain(name + ".package-info"));
  }

  @Test
  void controlHasNoKafkaNoIoNoClockAndNoPlant() {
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

  /** So its native code is loaded in one place, and only when it is needed. */
  @Test
  void onlyItsSolverUsesOrTools() {
    noClasses()
        .that()
        .haveNameNotMatching(".*\\.OrToolsSolver(\\$.*)?")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("com.google.ortools..")
        .check(CLASSES);
  }

  @Test
  void theKindsOfLeversAndLimitsAreKnownOnlyToTheirPackages() {
    assertThat(
            CLASSES.stream()
                .filter(type -> type.getPackageName().matches(".*\\.internal\\.(levers|limits)"))
                .filter(
                    type ->
                        type.isTopLevelClass() && type.getModifiers().contains(JavaModifier.PUBLIC))
                .map(JavaClass::getSimpleName))
        .containsExactlyInAnyOrder(
            "Lever",
            "Levers",
            "Shift",
            "Limit",
            "WatchedLimit",
            "Limits",
            "Assessment",
            "Assessor",
            "Margins",
            "Penalty");
  }

  /** An estimate keeps its frame, which must not change once the estimate is made. */
  @Test
  void onlyEstimationWritesIntoAFrame() {
    noClasses()
        .that()
        .resideOutsideOfPackages(
            "..internal.estimation", "..internal.fit", "..internal.meters", "..internal.windows")
        .should()
        .callMethodWhere(
            target(owner(simpleName("Frame"))).and(target(nameMatching("set|reset|gatherAtHubs"))))
        .check(CLASSES);
  }
}
