package org.centpart.bridge;

import java.io.Closeable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CancellationException;
import org.centpart.runtime.Heap;
import org.centpart.runtime.InputException;
import org.centpart.runtime.LimitException;

/**
 * The one entry into the core: an operation that runs on its own thread while its host polls it.
 *
 * <p>A host fills {@link #arguments}, calls {@link #start}, calls {@link #poll} until that gives
 * {@link #DONE} or {@link #FAILED}, and always ends with {@link #close}.
 */
public final class Job implements Closeable {
  /** Nothing new yet. */
  public static final int RUNNING = 0;

  /** {@link #output} holds a batch, and more may follow. */
  public static final int BATCH = 1;

  /** {@link #output} holds the result. */
  public static final int DONE = 2;

  /** {@link #failureKind} and {@link #failureMessage} say what went wrong. */
  public static final int FAILED = 3;

  private static final int QUEUED_BATCHES = 8;
  private static final long JOIN_MILLIS = 10_000;

  private final Object lock = new Object();
  private final Deque<Values> batches = new ArrayDeque<>();
  private final Values arguments = new Values();
  private final Operation operation;
  private Values output = new Values();
  private Values result;
  private Throwable failure;
  private Thread thread;
  private volatile boolean cancelled;
  private volatile double progress;

  /** Prepares the operation of this name, such as {@code "fit.run"}. */
  public Job(String name) {
    this(new Operations(name));
  }

  Job(Operation operation) {
    this.operation = operation;
  }

  /** The arguments, to be filled before the start. */
  public Values arguments() {
    return arguments;
  }

  /** Starts the work and returns at once. */
  public void start() {
    if (thread != null) {
      throw new IllegalStateException("A job runs only once");
    }
    thread = new Thread(new Worker(), "centpart-job");
    thread.setDaemon(true);
    thread.start();
  }

  /** Waits up to the given time for news, and tells the state. Batches come before the end. */
  @SuppressWarnings("WaitNotInLoop") // Waking early only makes the host poll again.
  public int poll(int millis) throws InterruptedException {
    synchronized (lock) {
      if (batches.isEmpty() && result == null && failure == null && millis > 0) {
        lock.wait(millis);
      }
      if (!batches.isEmpty()) {
        output = batches.remove();
        lock.notifyAll();
        return BATCH;
      }
      if (result != null) {
        output = result;
        return DONE;
      }
      return failure == null ? RUNNING : FAILED;
    }
  }

  /** The batch or result that the last poll announced. */
  public Values output() {
    return output;
  }

  /** The share of the work that is done, from 0 to 1. */
  public double progress() {
    return progress;
  }

  /** After a failure: {@code "input"}, {@code "limit"}, {@code "memory"} or {@code "internal"}. */
  public String failureKind() {
    Throwable cause = cause();
    if (cause instanceof InputException) {
      return cause instanceof LimitException ? "limit" : "input";
    }
    return isShortage(cause) ? "memory" : "internal";
  }

  /** After a failure of memory: the bytes of heap that would do, or 0 if that is not known. */
  public double failureHeap() {
    return cause() instanceof Heap.Shortage shortage ? shortage.needed() : 0;
  }

  /** After a failure: one line on its cause. For bad input it is written for the user. */
  public String failureMessage() {
    Throwable cause = cause();
    if (cause instanceof InputException || cause instanceof Heap.Shortage) {
      return cause.getMessage();
    }
    StackTraceElement[] trace = cause.getStackTrace();
    for (StackTraceElement frame : trace) {
      if (frame.getClassName().startsWith("org.centpart.")) {
        return cause + " (" + frame.getFileName() + ":" + frame.getLineNumber() + ")";
      }
    }
    return cause.toString();
  }

  /** Executors wrap what their tasks throw, so look for a cause that the user can act on. */
  private Throwable cause() {
    synchronized (lock) {
      for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
        if (cause instanceof InputException || isShortage(cause)) {
          return cause;
        }
      }
      return failure;
    }
  }

  private static boolean isShortage(Throwable cause) {
    return cause instanceof OutOfMemoryError || cause instanceof Heap.Shortage;
  }

  /** Stops the work, waits for its thread and lets go of its data, which a host may never do. */
  @Override
  public void close() {
    synchronized (lock) {
      cancelled = true;
      lock.notifyAll();
    }
    try {
      if (thread != null) {
        thread.join(JOIN_MILLIS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    synchronized (lock) {
      batches.clear();
      arguments.clear();
      output = new Values();
      result = null;
    }
  }

  private final class Worker implements Runnable, Context {
    @Override
    public void run() {
      try {
        finish(operation.run(arguments, this), null);
      } catch (RuntimeException | Error e) {
        // Left uncaught, it would be printed on the host's console.
        finish(null, e);
      }
    }

    private void finish(Values values, Throwable thrown) {
      synchronized (lock) {
        result = values;
        failure = thrown;
        lock.notifyAll();
      }
    }

    @Override
    public void check() {
      if (cancelled) {
        throw new CancellationException();
      }
    }

    @Override
    public void progress(double fraction) {
      progress = fraction;
    }

    @Override
    public void emit(Values batch) {
      synchronized (lock) {
        while (batches.size() >= QUEUED_BATCHES && !cancelled) {
          try {
            lock.wait();
          } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            cancelled = true;
          }
        }
        check();
        batches.add(batch);
        lock.notifyAll();
      }
    }
  }
}
