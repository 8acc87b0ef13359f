package org.centpart.model;

import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.centpart.runtime.Rng;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * One cluster's gradient over synthetic shared controls: tuned, tuned without the vector units, by
 * a plain loop, and merely reading the data. The dense case has the shape of the workload real, and
 * the binary one that of study.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 3, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 5, time = 300, timeUnit = TimeUnit.MILLISECONDS)
@Fork(1)
public class PassBenchmark {
  private static final int[] ITEMS = {0, 1, 2, 3, 4};

  @Param({"dense", "sparse", "binary"})
  public String columns = "dense";

  private double[][] byRow;
  private double[] slopes;
  private double[] bySlope;
  private final double[] intercepts = {-3, -3.5, -4, -5, -6};
  private final double[] byIntercept = new double[ITEMS.length];
  private Likelihood likelihood;
  private double[][] weights;
  private int[] asStored;
  private int[] asDoubles;

  @Setup
  public void prepare() {
    Rng rng = Rng.stream(1, 0);
    boolean dense = columns.equals("dense");
    int rows = dense ? 5705 : 8125;
    double[][] values = new double[dense ? 5 : 90][rows];
    for (double[] column : values) {
      double prevalence = 0.01 * Math.pow(50, rng.uniform());
      Arrays.setAll(
          column,
          row ->
              switch (columns) {
                case "dense" -> rng.normal();
                case "sparse" -> rng.uniform() < 0.05 ? rng.normal() : 0;
                default -> rng.uniform() < prevalence ? 1 : 0;
              });
    }
    byRow = new double[rows][values.length];
    for (int row = 0; row < rows; row++) {
      for (int c = 0; c < values.length; c++) {
        byRow[row][c] = values[c][row];
      }
    }
    slopes = new double[values.length];
    Arrays.setAll(slopes, c -> 0.2 * rng.normal());
    bySlope = new double[values.length];
    int[] item = new int[rows];
    Arrays.fill(item, RegressionData.CONTROL);
    Design design =
        new Binomial(RegressionData.of(ITEMS.length, item, values, new double[rows])).design;
    likelihood = new Likelihood(design);
    weights = design.sharedWeights();
    asStored = new int[storedBytes(design) / 4];
    asDoubles = new int[2 * rows * values.length];
  }

  private static int storedBytes(Design design) {
    int bytes = 0;
    for (RowBlock block : design.shared) {
      bytes += block.size * (8 + 8 * block.dense.length + 8 * block.codes.length);
      bytes += 12 * block.byColumn.values.length;
    }
    return bytes;
  }

  @Benchmark
  public double[] tuned() {
    likelihood.gradient(ITEMS, intercepts, slopes, weights, byIntercept, bySlope);
    return bySlope;
  }

  @Benchmark
  @Fork(value = 1, jvmArgsAppend = "-XX:-UseSuperWord")
  public double[] tunedWithoutVectors() {
    return tuned();
  }

  @Benchmark
  public double[] plain() {
    Arrays.fill(bySlope, 0);
    Arrays.fill(byIntercept, 0);
    for (double[] row : byRow) {
      double linear = 0;
      for (int c = 0; c < row.length; c++) {
        linear += slopes[c] * row[c];
      }
      double fitted = 0;
      for (int k = 0; k < intercepts.length; k++) {
        double probability = 1 / (1 + Math.exp(-intercepts[k] - linear));
        byIntercept[k] -= probability;
        fitted += probability;
      }
      for (int c = 0; c < row.length; c++) {
        bySlope[c] -= fitted * row[c];
      }
    }
    return bySlope;
  }

  /** Reads as many bytes as a pass does. */
  @Benchmark
  public int readStored() {
    return read(asStored);
  }

  /** Reads as many bytes as the model matrix has. */
  @Benchmark
  public int readMatrix() {
    return read(asDoubles);
  }

  /** Compares the halves of an array of zeros, which the JVM does at the speed of memory. */
  private static int read(int[] words) {
    int half = words.length / 2;
    return Arrays.mismatch(words, 0, half, words, half, 2 * half);
  }
}
