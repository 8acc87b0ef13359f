package org.centpart.bridge;

/**
 * Moves a job's values to and from a host that frees its references late.
 *
 * <p>rJava keeps each object that it receives alive until R next collects garbage, and R does not
 * notice a full Java heap. So no method here hands out data: results are copied, a piece at a time,
 * into a few arrays that are used again and again. For one thread.
 */
public final class Transfer {
  private static final int LARGEST_PIECE_LOG = 16;

  private final double[][] doubles = new double[LARGEST_PIECE_LOG + 1][];
  private final int[][] ints = new int[LARGEST_PIECE_LOG + 1][];

  /** A transfer with no buffers yet. */
  public Transfer() {}

  /** Stores numbers among a job's arguments. */
  public void put(Job job, String name, double[] values) {
    job.arguments().putDoubles(name, values);
  }

  /** Stores integers among a job's arguments. */
  public void put(Job job, String name, int[] values) {
    job.arguments().putInts(name, values);
  }

  /** Stores a string among a job's arguments. */
  public void put(Job job, String name, String value) {
    job.arguments().putString(name, value);
  }

  /** Appends a column to a matrix among a job's arguments. */
  public void addColumn(Job job, String name, double[] column) {
    job.arguments().addColumn(name, column);
  }

  /** Three strings for each value of a job's output: its name, its type and its length. */
  public String[] describe(Job job) {
    String[] names = job.output().names();
    String[] lines = new String[3 * names.length];
    for (int i = 0; i < names.length; i++) {
      Object value = job.output().raw(names[i]);
      lines[3 * i] = names[i];
      if (value instanceof double[] numbers) {
        lines[3 * i + 1] = "double";
        lines[3 * i + 2] = Integer.toString(numbers.length);
      } else if (value instanceof int[] numbers) {
        lines[3 * i + 1] = "integer";
        lines[3 * i + 2] = Integer.toString(numbers.length);
      } else if (value instanceof double[][] columns) {
        lines[3 * i + 1] = "list";
        lines[3 * i + 2] = Integer.toString(columns.length);
      } else {
        lines[3 * i + 1] = "character";
        lines[3 * i + 2] = "1";
      }
    }
    return lines;
  }

  /** A string of a job's output. */
  public String string(Job job, String name) {
    return job.output().string(name);
  }

  /** A column of a matrix in a job's output. Unlike the pieces, it is not copied. */
  public double[] column(Job job, String name, int index) {
    return job.output().columns(name)[index];
  }

  /** Numbers of a job's output from a position on. Past their end, the piece holds padding. */
  public double[] doubles(Job job, String name, int from) {
    double[] source = job.output().doubles(name);
    int log = pieceLog(source.length - from);
    if (doubles[log] == null) {
      doubles[log] = new double[1 << log];
    }
    System.arraycopy(source, from, doubles[log], 0, Math.min(1 << log, source.length - from));
    return doubles[log];
  }

  /** Integers of a job's output from a position on. Past their end, the piece holds padding. */
  public int[] ints(Job job, String name, int from) {
    int[] source = job.output().ints(name);
    int log = pieceLog(source.length - from);
    if (ints[log] == null) {
      ints[log] = new int[1 << log];
    }
    System.arraycopy(source, from, ints[log], 0, Math.min(1 << log, source.length - from));
    return ints[log];
  }

  private static int pieceLog(int remaining) {
    int log = Integer.SIZE - Integer.numberOfLeadingZeros(Math.max(remaining, 1) - 1);
    return Math.min(log, LARGEST_PIECE_LOG);
  }
}
