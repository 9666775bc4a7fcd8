package io.arenasim.workloads;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BlockTest {
  @ParameterizedTest
  @CsvSource({"0x7fffffffffff, 0x7fffffffffff, 0x7fffffff", "1, -1, 0x10000", "0, -2, 0xffff"})
  void packingKeepsEveryFieldAtItsLimits(long bytes, long chunk, int site) {
    Block block = new Block();
    block.address = bytes;
    block.requestedBytes = bytes;
    block.usableBytes = bytes;
    block.arena = Block.MAPPED;
    block.owner = 1 << 16;
    block.chunk = chunk;
    block.site = site;
    long[] words = new long[Block.WORDS];
    Block loaded = new Block();

    block.store(words, 0);
    loaded.load(words, 0);

    assertThat(loaded).usingRecursiveComparison().isEqualTo(block);
  }
}
