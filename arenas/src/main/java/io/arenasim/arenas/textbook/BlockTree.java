package io.arenasim.arenas.textbook;

import static io.arenasim.arenas.textbook.Blocks.NONE;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntComparator;
import java.util.Arrays;

/**
 * An ordered set of blocks that tells in logarithmic time where a walk along it would stop, and
 * after how many steps. It is a treap whose nodes know their subtree's count and largest block.
 */
final class BlockTree {
  private final Blocks blocks;
  private final IntComparator order;
  private int[] lefts = new int[1];
  private int[] rights = new int[1];
  private int[] counts = new int[1];
  private long[] largestBytes = new long[1];
  private int root = NONE;

  /** A member must keep its place in {@code order}. */
  BlockTree(Blocks blocks, IntComparator order) {
    this.blocks = blocks;
    this.order = order;
  }

  int count() {
    return counts[root];
  }

  void add(int block) {
    if (block >= counts.length) {
      lefts = Arrays.copyOf(lefts, block * 2);
      rights = Arrays.copyOf(rights, block * 2);
      counts = Arrays.copyOf(counts, block * 2);
      largestBytes = Arrays.copyOf(largestBytes, block * 2);
    }
    root = with(root, block);
  }

  void remove(int block) {
    root = without(root, block);
  }

  /** A member's place, from 1. */
  int rankOf(int block) {
    int rank = counts[lefts[block]] + 1;
    for (int node = root; node != block; ) {
      boolean isBefore = order.compare(block, node) < 0;
      rank += isBefore ? 0 : counts[lefts[node]] + 1;
      node = isBefore ? lefts[node] : rights[node];
    }
    return rank;
  }

  /** The first of at least this size, or {@link Blocks#NONE}. No member may have been resized. */
  int firstOfAtLeast(long bytes) {
    int node = largestBytes[root] < bytes ? NONE : root;
    while (node != NONE) {
      if (largestBytes[lefts[node]] >= bytes) {
        node = lefts[node];
      } else if (blocks.bytes(node) >= bytes) {
        break;
      } else {
        node = rights[node];
      }
    }
    return node;
  }

  private int with(int node, int block) {
    if (node == NONE) {
      return node(NONE, block, NONE);
    }
    if (order.compare(block, node) < 0) {
      int left = with(lefts[node], block);
      return outranks(left, node)
          ? node(lefts[left], left, node(rights[left], node, rights[node]))
          : node(left, node, rights[node]);
    }
    int right = with(rights[node], block);
    return outranks(right, node)
        ? node(node(lefts[node], node, lefts[right]), right, rights[right])
        : node(lefts[node], node, right);
  }

  private int without(int node, int block) {
    if (node == block) {
      return joined(lefts[node], rights[node]);
    }
    return order.compare(block, node) < 0
        ? node(without(lefts[node], block), node, rights[node])
        : node(lefts[node], node, without(rights[node], block));
  }

  private int joined(int left, int right) {
    if (left == NONE || right == NONE) {
      return left == NONE ? right : left;
    }
    return outranks(left, right)
        ? node(lefts[left], left, joined(rights[left], right))
        : node(joined(left, lefts[right]), right, rights[right]);
  }

  private int node(int left, int node, int right) {
    lefts[node] = left;
    rights[node] = right;
    counts[node] = counts[left] + 1 + counts[right];
    largestBytes[node] =
        Math.max(blocks.bytes(node), Math.max(largestBytes[left], largestBytes[right]));
    return node;
  }

  private static boolean outranks(int block, int other) {
    return HashCommon.murmurHash3(block) > HashCommon.murmurHash3(other);
  }
}
