package org.centpart.runtime;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** Arrays in a saved chain: a length, then the entries. */
public final class ArrayIo {
  private ArrayIo() {}

  /** Writes numbers. */
  public static void write(DataOutput out, double[] values) throws IOException {
    out.writeInt(values.length);
    for (double value : values) {
      out.writeDouble(value);
    }
  }

  /** Writes integers. */
  public static void write(DataOutput out, int[] values) throws IOException {
    out.writeInt(values.length);
    for (int value : values) {
      out.writeInt(value);
    }
  }

  /** Writes arrays of numbers. */
  public static void write(DataOutput out, double[][] blocks) throws IOException {
    out.writeInt(blocks.length);
    for (double[] block : blocks) {
      write(out, block);
    }
  }

  /** Reads numbers into an array of the length that was written. */
  public static void fill(DataInput in, double[] values) throws IOException {
    System.arraycopy(doubles(in), 0, values, 0, values.length);
  }

  /** Reads numbers. */
  public static double[] doubles(DataInput in) throws IOException {
    double[] values = new double[in.readInt()];
    for (int i = 0; i < values.length; i++) {
      values[i] = in.readDouble();
    }
    return values;
  }

  /** Reads integers. */
  public static int[] ints(DataInput in) throws IOException {
    int[] values = new int[in.readInt()];
    for (int i = 0; i < values.length; i++) {
      values[i] = in.readInt();
    }
    return values;
  }

  /** Reads arrays of numbers. */
  public static double[][] blocks(DataInput in) throws IOException {
    double[][] blocks = new double[in.readInt()][];
    for (int b = 0; b < blocks.length; b++) {
      blocks[b] = doubles(in);
    }
    return blocks;
  }
}
