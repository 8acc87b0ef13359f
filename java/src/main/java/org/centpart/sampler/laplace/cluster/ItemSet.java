package org.centpart.sampler.laplace.cluster;

import java.util.Arrays;

/**
 * A set of items whose hash follows it in constant time. A cache's key is a copy, never changed.
 */
public final class ItemSet {
  private final long[] words;
  private long hash;
  private int size;

  /** An empty set, for so many items. */
  public ItemSet(int items) {
    words = new long[(items + 63) >>> 6];
  }

  private ItemSet(ItemSet other) {
    words = other.words.clone();
    hash = other.hash;
    size = other.size;
  }

  /** The blocks of a partition whose labels run from 0 without a gap. */
  public static ItemSet[] blocks(int[] labels) {
    int count = 0;
    for (int label : labels) {
      count = Math.max(count, label + 1);
    }
    ItemSet[] blocks = new ItemSet[count];
    for (int k = 0; k < count; k++) {
      blocks[k] = new ItemSet(labels.length);
    }
    for (int item = 0; item < labels.length; item++) {
      blocks[labels[item]].toggle(item);
    }
    return blocks;
  }

  public ItemSet copy() {
    return new ItemSet(this);
  }

  /** Adds an item that is absent, or removes one that is present. */
  public void toggle(int item) {
    size += contains(item) ? -1 : 1;
    words[item >>> 6] ^= 1L << item;
    long mixed = (item + 1) * 0x9e3779b97f4a7c15L;
    mixed = (mixed ^ (mixed >>> 30)) * 0xbf58476d1ce4e5b9L;
    hash ^= mixed ^ (mixed >>> 27);
  }

  public void clear() {
    Arrays.fill(words, 0);
    hash = 0;
    size = 0;
  }

  public boolean contains(int item) {
    return (words[item >>> 6] & (1L << item)) != 0;
  }

  public int size() {
    return size;
  }

  /** The least item of a set that is not empty. */
  public int first() {
    int w = 0;
    while (words[w] == 0) {
      w++;
    }
    return (w << 6) + Long.numberOfTrailingZeros(words[w]);
  }

  /** The items, in increasing order. */
  public int[] items() {
    int[] items = new int[size];
    int count = 0;
    for (int w = 0; w < words.length; w++) {
      for (long rest = words[w]; rest != 0; rest &= rest - 1) {
        items[count++] = (w << 6) + Long.numberOfTrailingZeros(rest);
      }
    }
    return items;
  }

  /** A number that depends on the items alone. */
  public long seed() {
    return hash;
  }

  public long bytes() {
    return 48 + 8L * words.length;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof ItemSet set && hash == set.hash && Arrays.equals(words, set.words);
  }

  @Override
  public int hashCode() {
    return Long.hashCode(hash);
  }
}
