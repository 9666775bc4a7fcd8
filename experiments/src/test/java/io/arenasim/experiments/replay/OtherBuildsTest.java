package io.arenasim.experiments.replay;

import io.arenasim.machine.Architecture;
import java.util.List;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;

/**
 * The same differential tests on the other seven builds. An emulator has no real kernel to test.
 */
@Tag("wide")
class OtherBuildsTest {
  @Nested
  class Placement extends DifferentialTest {
    @Override
    List<RealBuild> builds() {
      return RealBuild.others();
    }

    @Override
    int seeds() {
      return Integer.getInteger("arenasim.seeds", 1);
    }
  }

  @Nested
  class Diagnostics extends GlibcDiagnosticsTest {
    @Override
    List<RealBuild> builds() {
      return RealBuild.others();
    }
  }

  @Nested
  class UnderLimits extends KernelDifferentialTest {
    @Override
    List<RealBuild> builds() {
      return RealBuild.picked(RealBuild.OTHER_VERSIONS);
    }
  }

  @Nested
  class HugeFaults extends HugePageDifferentialTest {
    @Override
    List<RealBuild> builds() {
      return RealBuild.picked(RealBuild.OTHER_VERSIONS);
    }
  }

  @Nested
  class Misuse extends MisuseDifferentialTest {
    @Override
    int programs() {
      return 100 * Integer.getInteger("arenasim.seeds", 1);
    }

    @Override
    List<RealBuild> builds() {
      return RealBuild.others().stream()
          .filter(build -> build.architecture() != Architecture.AARCH64)
          .toList();
    }
  }
}
