package org.centpart.runtime;

/** How long work learns that it should stop, and tells how far it is. Safe across threads. */
public interface Monitor {
  /** Never stops the work and ignores its progress. */
  Monitor NONE = () -> {};

  /**
   * Throws {@link java.util.concurrent.CancellationException} if the work should stop. It costs one
   * volatile read; call it at least every tenth of a second.
   */
  void check();

  /** Reports the share of the work that is done, from 0 to 1. */
  default void progress(double fraction) {}

  /** The threads over which the work may spread a pass through the data. */
  default TaskPool pool() {
    return TaskPool.SERIAL;
  }
}
