package org.centpart.runtime;

/** Tells whether work will fit in the heap, before it starts. */
public final class Heap {
  /** A collector slows to a crawl, and then fails, before the heap is quite full. */
  private static final double USABLE_SHARE = 0.85;

  private Heap() {}

  /** The bytes that can be allocated for certain. Garbage counts as used. */
  public static long available() {
    Runtime runtime = Runtime.getRuntime();
    return Math.max(0, (long) (USABLE_SHARE * runtime.maxMemory()) - used());
  }

  /** As {@link #available()}, but collects the garbage first if there is less than is wanted. */
  public static long available(double wanted) {
    if (available() < wanted) {
      System.gc();
    }
    return available();
  }

  /**
   * Refuses work that will not fit.
   *
   * @param bytes what the work will allocate and hold
   * @param work the subject of a sentence for the user, such as "The fit"
   * @throws Shortage if the heap has no room for it
   */
  public static void require(double bytes, String work) {
    if (available(bytes) < bytes) {
      throw new Shortage(work, (bytes + used()) / USABLE_SHARE);
    }
  }

  private static long used() {
    Runtime runtime = Runtime.getRuntime();
    return runtime.totalMemory() - runtime.freeMemory();
  }

  /** The heap is too small for some work. The message is written for the user. */
  public static final class Shortage extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final double needed;

    private Shortage(String work, double needed) {
      super(work + " needs about " + (long) Math.ceil(needed / (1 << 20)) + " MB of Java memory.");
      this.needed = needed;
    }

    /** The size of a heap that would do, in bytes. */
    public double needed() {
      return needed;
    }
  }
}
