package org.centpart.sampler.laplace.cluster;

import java.util.HashMap;
import java.util.Map;

/**
 * Values of sets, within a number of bytes. When the young generation is full it replaces the old
 * one, so what was used lately stays. Every value is a function of its set alone: forgetting one
 * costs time and changes no draw.
 */
public final class SetCache<V extends SetCache.Entry> {
  /** What a cache holds. */
  public interface Entry {
    /** The key, which nothing changes. */
    ItemSet set();

    /** About the memory that the entry keeps alive, its key aside. */
    long bytes();
  }

  private static final int NODE_BYTES = 48;

  private final long generationBytes;
  private Map<ItemSet, V> young = new HashMap<>();
  private Map<ItemSet, V> old = new HashMap<>();
  private long youngBytes;

  public SetCache(long bytes) {
    generationBytes = bytes / 2;
  }

  /** The value of a set, or null. */
  public V get(ItemSet set) {
    V value = young.get(set);
    if (value == null) {
      value = old.remove(set);
      if (value != null) {
        put(value);
      }
    }
    return value;
  }

  public void put(V value) {
    long bytes = NODE_BYTES + value.set().bytes() + value.bytes();
    if (youngBytes + bytes > generationBytes) {
      old = young;
      young = new HashMap<>();
      youngBytes = 0;
    }
    young.put(value.set(), value);
    youngBytes += bytes;
  }
}
