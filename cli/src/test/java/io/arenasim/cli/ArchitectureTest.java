package io.arenasim.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.arenasim.engine.Request;
import java.util.List;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<String> LAYERS =
      List.of("engine", "kernel", "arenas", "workloads", "threads", "experiments", "cli");
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.arenasim");

  @Test
  void eachModuleUsesOnlyThoseBeforeIt() {
    for (int layer = 0; layer < LAYERS.size() - 1; layer++) {
      String[] later =
          LAYERS.stream().skip(layer + 1).map(ArchitectureTest::packagesOf).toArray(String[]::new);
      noClasses()
          .that()
          .resideInAPackage(packagesOf(LAYERS.get(layer)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(later)
          .check(PRODUCT);
    }
  }

  @Test
  void allocatorLogicKnowsNothingOfAkka() {
    noClasses()
        .that()
        .resideInAnyPackage(
            packagesOf("kernel"),
            packagesOf("arenas"),
            packagesOf("workloads"),
            packagesOf("threads"))
        .should()
        .dependOnClassesThat()
        .resideInAPackage("akka..")
        .check(PRODUCT);
  }

  @Test
  void nothingSimulatedReadsTheWallClock() {
    noClasses()
        .that()
        .resideInAnyPackage(
            packagesOf("engine"), packagesOf("kernel"), packagesOf("arenas"), packagesOf("threads"))
        .should()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .check(PRODUCT);
  }

  @Test
  void everyRequestIsARecord() {
    classes().that().implement(Request.class).should().beRecords().check(PRODUCT);
  }

  @Test
  void everyPackageDeclaresNullness() {
    assertThat(PRODUCT).allMatch(type -> type.getPackage().isAnnotatedWith(NullMarked.class));
  }

  private static String packagesOf(String layer) {
    return "io.arenasim." + layer + "..";
  }
}
