package io.arenasim.host.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.arenasim.arenas.settings.Tunables;
import io.arenasim.host.NativeTool;
import io.arenasim.host.Tools;
import io.arenasim.host.verify.Verdict.Mismatch;
import io.arenasim.machine.Platform;
import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.traces.Samples;
import java.io.IOException;
import java.util.OptionalLong;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The model here is a fixed listing, so that it can be wrong. */
class VerifierTest {
  private static final String TRACE =
      "# big IDs\n0 malloc 99999999999 24\n0 free 99999999999\n0 trim 0\n";

  @BeforeEach
  void needCompiler() {
    Tools.need(NativeTool.hasCompiler(), "a C compiler");
  }

  @Test
  void namesTheFirstCallThatDiffers() throws IOException {
    Verdict verdict = verify(TRACE, "99999999999 brk+0x2a0 24\ntrim 7\n");
    assertThat(verdict.results()).isEqualTo(1);
    assertThat(verdict.withGlibc())
        .contains(new Mismatch("t:4", "trim on thread 0", "trim 1", "trim 7"));
  }

  @Test
  void comparesTheTotalsAtTheEnd() throws IOException {
    Verdict verdict = verify(TRACE, "99999999999 brk+0x2a0 24\ntrim 1\nstats arenas=9\n");
    assertThat(verdict.withGlibc().orElseThrow().real()).startsWith("stats arenas=1 arena=4096 ");
  }

  @Test
  void leavesOutOnlyMappedBlocksAlignedBeyondAPage() throws IOException {
    Verdict verdict =
        verify(
            "0 memalign 1 65536 1000000\n0 memalign 2 4096 1000000\n",
            "1 mmap+0x0 5\n2 mmap+0x0 5\n");
    assertThat(verdict.uncompared()).isEqualTo(1);
    assertThat(verdict.withGlibc().orElseThrow().place()).isEqualTo("t:2");
  }

  @Test
  void noticesAnAddressThatTheLiveProcessDidNotGet() {
    ResultComparer comparer =
        new ResultComparer(Platform.X86_64, line -> "t:" + line, OptionalLong.of(0x5000));
    Call call = new Call().set(CallKind.MALLOC, 0, 24);
    call.position = 1;
    comparer.compare(call, "0 brk+0x2a0 24", "0 brk+0x2a0 24", 0x52a0);
    comparer.compare(call, "0 brk+0x2c0 24", "0 brk+0x2c0 24", 0x502c);
    assertThat(comparer.verdict().liveAddresses()).isEqualTo(1);
    assertThat(comparer.verdict().withLiveProcess().orElseThrow().real())
        .isEqualTo("brk+0x2c (0x502c)");
  }

  @Test
  void doesNotFillTheHostsMemory() {
    assertThatThrownBy(() -> verify("0 malloc 1 70000000000000\n", ""))
        .hasMessageStartingWith("the real replay would fill 63.7 TiB");
  }

  private static Verdict verify(String trace, String listing) throws IOException {
    Verifier.Model model =
        (calls, out) -> {
          Samples.calls(calls);
          out.write(listing);
        };
    return Verifier.verify(Samples.open(trace), model, RealGlibc.ofHost(), Tunables.DEFAULTS);
  }
}
