package org.centpart.bridge;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/** Named arrays and strings: the arguments and the results of every operation. */
public final class Values {
  private final Map<String, Object> entries = new LinkedHashMap<>();

  /** An empty set of values. */
  public Values() {}

  /** Stores numbers, without copying them. */
  public Values putDoubles(String name, double... values) {
    entries.put(name, values);
    return this;
  }

  /** Stores integers, without copying them. */
  public Values putInts(String name, int... values) {
    entries.put(name, values);
    return this;
  }

  /** Stores a string. */
  public Values putString(String name, String value) {
    entries.put(name, value);
    return this;
  }

  /** Appends a column to a matrix, so that a large one never crosses in one piece. */
  public Values addColumn(String name, double[] column) {
    double[][] before = columns(name);
    double[][] after = Arrays.copyOf(before, before.length + 1);
    after[before.length] = column;
    entries.put(name, after);
    return this;
  }

  /** The names, in the order in which they were stored. */
  public String[] names() {
    return entries.keySet().toArray(new String[0]);
  }

  /** Whether a value of this name is stored. */
  public boolean has(String name) {
    return entries.containsKey(name);
  }

  /** Stored numbers; integers are widened. */
  public double[] doubles(String name) {
    if (entries.get(name) instanceof int[] whole) {
      double[] widened = new double[whole.length];
      for (int i = 0; i < whole.length; i++) {
        widened[i] = whole[i];
      }
      return widened;
    }
    return get(name, double[].class);
  }

  /** Stored integers. */
  public int[] ints(String name) {
    return get(name, int[].class);
  }

  /** A stored string. */
  public String string(String name) {
    return get(name, String.class);
  }

  /** The columns added under a name; none if there were none. */
  public double[][] columns(String name) {
    return has(name) ? get(name, double[][].class) : new double[0][];
  }

  /** A single stored number. */
  public double number(String name) {
    return doubles(name)[0];
  }

  /** A single stored integer. */
  public int integer(String name) {
    return ints(name)[0];
  }

  /** A single stored integer, read as true unless it is 0. */
  public boolean flag(String name) {
    return integer(name) != 0;
  }

  Object raw(String name) {
    return entries.get(name);
  }

  void clear() {
    entries.clear();
  }

  private <T> T get(String name, Class<T> type) {
    Object value = entries.get(name);
    if (!type.isInstance(value)) {
      throw new IllegalArgumentException("No " + type.getSimpleName() + " named " + name);
    }
    return type.cast(value);
  }
}
