package io.arenasim.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.arenasim.cluster.wire.WireTypes;
import io.arenasim.engine.Request;
import io.arenasim.kernel.KernelActor;
import io.arenasim.workloads.Exchange;
import java.util.List;
import org.junit.jupiter.api.Test;

class WireTypesTest {
  /** These interfaces are open, so a new protocol must be added to WireTypes' roots. */
  @Test
  void whateverASimulatedActorCanBeSentIsRegisteredWithKryo() {
    List<Class<?>> open = List.of(Request.class, Exchange.Question.class, Exchange.Answer.class);
    List<Class<?>> sendable =
        new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages("io.arenasim")
                .stream()
                .filter(type -> !type.isInterface() && open.stream().anyMatch(type::isAssignableTo))
                .<Class<?>>map(JavaClass::reflect)
                .toList();

    assertThat(sendable).contains(KernelActor.Enter.class).isSubsetOf(WireTypes.all());
  }
}
