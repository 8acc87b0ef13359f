package org.centpart.sampler;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.centpart.partition.Partitions;
import org.centpart.prior.CenteredPrior;
import org.centpart.runtime.Heap;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.centpart.runtime.TaskPool;

/**
 * Runs chains on threads, and hands their draws on in batches so that its memory stays flat.
 *
 * <p>A chain's draws depend on the seed, its index and its start, and on nothing else.
 */
public final class ChainRunner {
  static final long BATCH_BYTES = 1 << 20;

  /** For the batches that a consumer has queued. */
  private static final long RESERVE_BYTES = 12 * BATCH_BYTES;

  private static final long LARGEST_CACHE_BYTES = 128L << 20;
  private static final int ARRAY_HEADER_BYTES = 20;

  private final Sampler sampler;
  private final CenteredPrior prior;
  private final List<ChainStart> starts;
  private final RunSettings settings;
  private final Consumer<DrawBatch> consumer;
  private final Monitor monitor;
  private final AtomicInteger nextChain = new AtomicInteger();
  private final AtomicLong iterationsDone = new AtomicLong();
  private final AtomicReference<Throwable> failure = new AtomicReference<>();

  private ChainRunner(
      Sampler sampler,
      CenteredPrior prior,
      List<ChainStart> starts,
      RunSettings settings,
      Consumer<DrawBatch> consumer,
      Monitor monitor) {
    this.sampler = sampler;
    this.prior = prior;
    this.starts = starts;
    this.settings = settings;
    this.consumer = consumer;
    this.monitor = monitor;
  }

  /**
   * Runs one chain for each start, and returns once all of its threads have ended. The first
   * failure stops every chain and is thrown here.
   *
   * @param consumer called on the chains' threads, with each chain's batches in order
   * @throws Heap.Shortage if the heap has no room for a single chain
   */
  public static void run(
      Sampler sampler,
      CenteredPrior prior,
      List<ChainStart> starts,
      RunSettings settings,
      Consumer<DrawBatch> consumer,
      Monitor monitor) {
    new ChainRunner(sampler, prior, starts, settings, consumer, monitor).runAll();
  }

  private void runAll() {
    for (ChainStart start : starts) {
      iterationsDone.addAndGet(start.iterations());
    }
    // A batch is held twice while the consumer copies it.
    double perChain = sampler.bytesPerChain() + 2.0 * BATCH_BYTES;
    Heap.require(perChain + RESERVE_BYTES, "The fit");
    int wanted = Math.min(settings.cores(), starts.size());
    double room = Heap.available(wanted * (perChain + LARGEST_CACHE_BYTES)) - RESERVE_BYTES;
    // A small heap costs threads, which changes no draw.
    int threads = (int) Math.max(1, Math.min(wanted, room / perChain));
    // Evicted entries stay in the old generation for a while, so caches get only part of the rest.
    double spare = Math.max(0, room / threads - perChain);
    // Cores that no chain takes share the chains' passes, as far as there is room for their work.
    int perPass = Math.max(1, Math.min(settings.cores(), (int) (room / perChain)) / threads);
    ExecutorService spareCores = Executors.newCachedThreadPool(ChainRunner::passThread);
    try {
      TaskPool pool = new TaskPool(perPass, spareCores);
      runWorkers(threads, (long) Math.min(LARGEST_CACHE_BYTES, spare / 2), pool);
    } finally {
      spareCores.shutdown();
    }
    if (failure.get() instanceof RuntimeException exception) {
      throw exception;
    }
    if (failure.get() instanceof Error error) {
      throw error;
    }
  }

  private static Thread passThread(Runnable work) {
    Thread thread = new Thread(work, "centpart-pass");
    thread.setDaemon(true);
    return thread;
  }

  private void runWorkers(int threads, long cacheBytes, TaskPool pool) {
    List<Thread> helpers = new ArrayList<>();
    try {
      for (int t = 1; t < threads; t++) {
        Thread helper = new Thread(new Worker(cacheBytes, pool), "centpart-chain-" + t);
        helper.setDaemon(true);
        helpers.add(helper);
        helper.start();
      }
    } catch (OutOfMemoryError e) {
      failure.compareAndSet(null, e);
    }
    new Worker(cacheBytes, pool).run();
    boolean interrupted = false;
    for (Thread helper : helpers) {
      while (helper.isAlive()) {
        try {
          helper.join();
        } catch (InterruptedException e) {
          interrupted = true;
          failure.compareAndSet(null, new CancellationException());
        }
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Up to about twice the root of the number of items, since each cluster costs a fit. */
  private static int[] randomPartition(int items, Rng rng) {
    int clusters = 1 + rng.nextInt(Math.min(items, (int) Math.ceil(2 * Math.sqrt(items))));
    int[] labels = new int[items];
    for (int i = 0; i < items; i++) {
      labels[i] = rng.nextInt(clusters);
    }
    return labels;
  }

  private static long bytesOf(Draw draw) {
    double[][] coefficients = draw.coefficients();
    long numbers =
        (long) draw.intercepts().length
            + draw.sigmas().length
            + draw.common().length
            + draw.hyperparameters().length
            + draw.alike().itemCoefficients().length
            + 3L * draw.alike().mean().length
            + (coefficients.length == 0 ? 0 : (long) coefficients.length * coefficients[0].length);
    return Double.BYTES * numbers
        + (long) Integer.BYTES * draw.labels().length
        + ARRAY_HEADER_BYTES * (coefficients.length + 9L);
  }

  private static byte[] snapshot(Chain chain) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    chain.save(new DataOutputStream(bytes));
    return bytes.toByteArray();
  }

  /** Takes chains until none is left. As their monitor, it also stops them when another fails. */
  private final class Worker implements Runnable, Monitor {
    private final long cacheBytes;
    private final TaskPool pool;

    Worker(long cacheBytes, TaskPool pool) {
      this.cacheBytes = cacheBytes;
      this.pool = pool;
    }

    @Override
    public TaskPool pool() {
      return pool;
    }

    @Override
    public void run() {
      try {
        for (int i = nextChain.getAndIncrement();
            i < starts.size();
            i = nextChain.getAndIncrement()) {
          check();
          if (starts.get(i).iterations() < settings.iterations()) {
            sample(i, open(i));
          }
        }
      } catch (IOException e) {
        failure.compareAndSet(null, new UncheckedIOException(e));
      } catch (RuntimeException | Error e) {
        failure.compareAndSet(null, e);
      }
    }

    @Override
    public void check() {
      monitor.check();
      if (failure.get() != null) {
        throw new CancellationException();
      }
    }

    private Chain open(int index) throws IOException {
      ChainStart start = starts.get(index);
      Rng rng = Rng.stream(settings.seed(), index);
      int[] wanted =
          start.labels().length == 0 ? randomPartition(prior.items(), rng) : start.labels();
      int[] labels = Partitions.canonical(prior.start(Partitions.canonical(wanted), rng));
      Chain chain = sampler.chain(prior, labels, settings.warmup(), rng, cacheBytes, this);
      if (start.iterations() > 0) {
        chain.restore(new DataInputStream(new ByteArrayInputStream(start.snapshot())));
      }
      return chain;
    }

    private void sample(int index, Chain chain) throws IOException {
      double total = (double) starts.size() * settings.iterations();
      long interval = TimeUnit.MILLISECONDS.toNanos(settings.snapshotMillis());
      long lastSnapshot = System.nanoTime();
      List<Draw> draws = new ArrayList<>();
      long bytes = 0;
      for (int i = starts.get(index).iterations(); i < settings.iterations(); i++) {
        check();
        chain.step(i);
        if (settings.keeps(i)) {
          Draw draw = chain.draw();
          draws.add(draw);
          bytes += bytesOf(draw);
        }
        monitor.progress(iterationsDone.incrementAndGet() / total);
        boolean last = i + 1 == settings.iterations();
        boolean save = !last && interval >= 0 && System.nanoTime() - lastSnapshot >= interval;
        if (last || save || bytes >= BATCH_BYTES) {
          byte[] state = save ? snapshot(chain) : new byte[0];
          consumer.accept(
              new DrawBatch(index, i + 1, draws, state, last ? chain.statistics() : Map.of()));
          draws = new ArrayList<>();
          bytes = 0;
          if (save) {
            lastSnapshot = System.nanoTime();
          }
        }
      }
    }
  }
}
