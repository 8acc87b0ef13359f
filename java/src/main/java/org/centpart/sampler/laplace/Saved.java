package org.centpart.sampler.laplace;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** Arrays in a saved chain: a length, then the entries. */
final class Saved {
  private Saved() {}

  static void write(DataOutput out, double[] values) throws IOException {
    out.writeInt(values.length);
    for (double value : values) {
      out.writeDouble(value);
    }
  }

  static void write(DataOutput out, int[] values) throws IOException {
    out.writeInt(values.length);
    for (int value : values) {
      out.writeInt(value);
    }
  }

  static void write(DataOutput out, double[][] blocks) throws IOException {
    out.writeInt(blocks.length);
    for (double[] block : blocks) {
      write(out, block);
    }
  }

  static double[] doubles(DataInput in) throws IOException {
    double[] values = new double[in.readInt()];
    for (int i = 0; i < values.length; i++) {
      values[i] = in.readDouble();
    }
    return values;
  }

  static int[] ints(DataInput in) throws IOException {
    int[] values = new int[in.readInt()];
    for (int i = 0; i < values.length; i++) {
      values[i] = in.readInt();
    }
    return values;
  }

  static double[][] blocks(DataInput in) throws IOException {
    double[][] blocks = new double[in.readInt()][];
    for (int b = 0; b < blocks.length; b++) {
      blocks[b] = doubles(in);
    }
    return blocks;
  }
}
