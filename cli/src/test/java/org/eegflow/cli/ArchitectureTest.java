package org.eegflow.cli;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The boundaries between modules. */
class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .withImportOption(place -> !place.contains("-tests.jar"))
          .importPackages("org.eegflow");
  private static final List<String> STEPS =
      List.of("ingestion", "referencing", "filtering", "cleaning", "windowing", "spectrogram");
  private static final List<String> SERVICES =
      Stream.concat(STEPS.stream(), Stream.of("export", "gateway")).toList();

  @Test
  void noServiceImportsAnotherOrTheCommand() {
    for (String service : SERVICES) {
      forbid(service, ours(SERVICES.stream().filter(other -> !other.equals(service))));
      forbid(service, "org.eegflow.cli..");
    }
  }

  @Test
  void stepsAndLibrariesKnowNothingOfKafka() {
    Stream.concat(STEPS.stream(), Stream.of("dsp", "formats", "plots", "pipeline"))
        .forEach(
            module ->
                forbid(module, "org.apache.kafka..", "org.apache.avro..", "org.eegflow.runtime.."));
  }

  @Test
  void theSharedModulesKnowNoService() {
    Stream.of("dsp", "formats", "plots", "pipeline")
        .forEach(module -> forbid(module, ours(SERVICES.stream())));
  }

  @Test
  void dspCoreKnowsNoFormat() {
    forbid("dsp", ours(Stream.of("formats", "plots", "pipeline")));
    forbid("dsp", "org.snakeyaml..", "com.fasterxml..");
  }

  @Test
  void schemasAndWebStandAlone() {
    allowOnly("schemas", "avro");
    allowOnly("avro");
    allowOnly("web");
    forbid("web", "org.apache.kafka..", "org.apache.avro..");
  }

  @Test
  void formatsAndPlotsUseOnlyDspCore() {
    allowOnly("formats", "dsp");
    allowOnly("plots", "dsp");
  }

  @Test
  void theRuntimeKnowsNoServiceAndNoCommand() {
    allowOnly("runtime", "pipeline", "schemas", "avro", "formats", "dsp");
  }

  @Test
  void theGatewayIsOnlyAClientOfTheCluster() {
    allowOnly("gateway", "runtime", "web", "pipeline", "schemas", "avro", "formats", "dsp");
    forbid(
        "gateway",
        "org.apache.kafka.streams..",
        "org.eegflow.runtime.streams..",
        "org.eegflow.runtime.worker..");
  }

  private static void allowOnly(String module, String... others) {
    String[] allowed = ours(Stream.concat(Stream.of(module), Stream.of(others)));
    noClasses()
        .that()
        .resideInAPackage("org.eegflow." + module + "..")
        .should()
        .dependOnClassesThat(
            resideInAPackage("org.eegflow..").and(resideOutsideOfPackages(allowed)))
        .check(CLASSES);
  }

  private static String[] ours(Stream<String> modules) {
    return modules.map(module -> "org.eegflow." + module + "..").toArray(String[]::new);
  }

  private static void forbid(String module, String... packages) {
    noClasses()
        .that()
        .resideInAPackage("org.eegflow." + module + "..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(packages)
        .check(CLASSES);
  }
}
