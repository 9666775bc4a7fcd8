package io.arenasim.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.arenasim.engine.Request;
import io.arenasim.io.NewFolders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<String> LAYERS =
      List.of(
          "io",
          "machine",
          "engine",
          "kernel",
          "arenas",
          "traces",
          "host",
          "workloads",
          "threads",
          "experiments",
          "cluster",
          "report",
          "cli");
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.arenasim");

  @Test
  void theCompilersDirectivesNameMethodsThatExist() throws IOException {
    List<String> named =
        Files.readAllLines(Path.of("../deploy/bin/inlining.txt")).stream()
            .filter(line -> line.startsWith("dontinline "))
            .map(line -> line.substring("dontinline ".length()))
            .toList();
    List<String> methods =
        PRODUCT.stream()
            .flatMap(type -> type.getMethods().stream())
            .map(method -> method.getOwner().getName() + "::" + method.getName())
            .toList();
    assertThat(named).isNotEmpty().allSatisfy(name -> assertThat(methods.contains(name)).isTrue());
  }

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
            packagesOf("traces"),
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

  /** Before JDK 17.0.14 it refuses a symbolic link to a folder, which NewFolders allows for. */
  @Test
  void onlyNewFoldersCallsCreateDirectories() {
    noClasses()
        .that()
        .doNotBelongToAnyOf(NewFolders.class)
        .should()
        .callMethod(Files.class, "createDirectories", Path.class, FileAttribute[].class)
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

  @Test
  void noPackageHoldsMoreThanTwentyFiles() {
    assertThat(topLevel().collect(groupingBy(JavaClass::getPackageName, counting())))
        .allSatisfy((name, classes) -> assertThat(classes).as(name).isLessThan(20));
  }

  @Test
  void noTwoClassesShareAName() {
    assertThat(topLevel().map(JavaClass::getSimpleName)).doesNotHaveDuplicates();
  }

  /** A package's twentieth file is its package-info. */
  private static Stream<JavaClass> topLevel() {
    return PRODUCT.stream()
        .filter(type -> type.isTopLevelClass() && !type.getSimpleName().equals("package-info"));
  }

  private static String packagesOf(String layer) {
    return "io.arenasim." + layer + "..";
  }
}
