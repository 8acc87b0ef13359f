package org.centpart.bridge;

import java.util.Arrays;
import java.util.function.Consumer;
import org.centpart.partition.CenterDistance;
import org.centpart.partition.Counting;
import org.centpart.partition.DistanceTracker;
import org.centpart.partition.Lattice;
import org.centpart.partition.Partitions;
import org.centpart.partition.StamSampler;
import org.centpart.runtime.Rng;

/** Operations on partitions. Those that give many emit them in batches, labelled from 0. */
final class PartitionOperations {
  private PartitionOperations() {}

  static Values run(String name, Values in, Context context) {
    return switch (name) {
      case "distance" -> new Values().putDoubles("distance", distances(in, context));
      case "meet" -> new Values().putInts("labels", Lattice.meet(in.ints("a"), in.ints("b")));
      case "join" -> new Values().putInts("labels", Lattice.join(in.ints("a"), in.ints("b")));
      default -> list(name, in, context);
    };
  }

  private static double[] distances(Values in, Context context) {
    CenterDistance distance = PriorDecoder.distance(in);
    DistanceTracker tracker = distance.tracker();
    int[][] partitions = PriorDecoder.rows(in.ints("labels"), distance.items());
    double[] distances = new double[partitions.length];
    for (int row = 0; row < partitions.length; row++) {
      context.check();
      distances[row] = tracker.measure(Partitions.canonical(partitions[row]));
    }
    return distances;
  }

  private static Values list(String name, Values in, Context context) {
    int items = in.integer("items");
    Batches batches = new Batches(items, context);
    switch (name) {
      case "enumerate" -> Partitions.forEach(items, batches);
      case "configurations" -> Counting.forEachConfiguration(items, batches);
      case "neighbours" -> {
        if (in.flag("splits")) {
          Lattice.forEachSplit(in.ints("labels"), batches);
        }
        if (in.flag("merges")) {
          Lattice.forEachMerge(in.ints("labels"), batches);
        }
      }
      case "uniform" -> {
        StamSampler sampler = new StamSampler(items, Rng.stream(in.integer("seed"), 0));
        for (int left = in.integer("count"); left > 0; left--) {
          batches.accept(sampler.sample());
        }
      }
      default -> throw new IllegalArgumentException("No operation named partition." + name);
    }
    batches.flush();
    return new Values();
  }

  /** Emits rows of one width, a batch at a time. Shorter rows are padded with zeros. */
  static final class Batches implements Consumer<int[]> {
    private static final int VALUES = 1 << 18;

    private final int width;
    private final Context context;
    private final int[] buffer;
    private int filled;

    Batches(int width, Context context) {
      this.width = width;
      this.context = context;
      buffer = new int[Math.max(1, VALUES / width) * width];
    }

    @Override
    public void accept(int[] row) {
      System.arraycopy(row, 0, buffer, filled, row.length);
      Arrays.fill(buffer, filled + row.length, filled + width, 0);
      filled += width;
      if (filled == buffer.length) {
        flush();
      }
    }

    void flush() {
      if (filled > 0) {
        context.emit(new Values().putInts("rows", Arrays.copyOf(buffer, filled)));
      }
      filled = 0;
    }
  }
}
