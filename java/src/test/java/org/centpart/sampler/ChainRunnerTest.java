package org.centpart.sampler;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.DoubleAccumulator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.centpart.partition.Partitions;
import org.centpart.prior.Base;
import org.centpart.prior.CenteredPrior;
import org.centpart.runtime.Heap;
import org.centpart.runtime.InputException;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class ChainRunnerTest {
  private static final int[] CENTER = {0, 0, 1, 1, 2};
  private static final CenteredPrior PRIOR = CenteredPrior.of(Base.dirichletProcess(1), CENTER, 1);
  private static final RunSettings ENDLESS = RunSettings.of(Integer.MAX_VALUE, 0, 3, 1);

  private static List<ChainStart> random(int chains) {
    return Collections.nCopies(chains, ChainStart.random());
  }

  private static List<DrawBatch> run(Sampler sampler, List<ChainStart> starts, RunSettings how) {
    List<DrawBatch> batches = Collections.synchronizedList(new ArrayList<>());
    ChainRunner.run(sampler, PRIOR, starts, how, batches::add, Monitor.NONE);
    return batches;
  }

  private static List<Draw> draws(List<DrawBatch> batches, int chain) {
    return batches.stream()
        .filter(batch -> batch.chain() == chain)
        .flatMap(batch -> batch.draws().stream())
        .toList();
  }

  private static double[] walk(List<DrawBatch> batches, int chain) {
    return draws(batches, chain).stream().mapToDouble(Draw::logPosterior).toArray();
  }

  private static void assertNoThreadsLeft() {
    assertFalse(
        Thread.getAllStackTraces().keySet().stream()
            .anyMatch(thread -> thread.getName().startsWith("centpart-chain")));
  }

  @Test
  void eachChainTakesTheStreamOfItsIndex() {
    List<ChainStart> starts = Collections.nCopies(3, ChainStart.at(CENTER));
    List<DrawBatch> batches = run(WalkSampler.of(1), starts, RunSettings.of(1, 0, 2, 42));
    for (int chain = 0; chain < 3; chain++) {
      assertEquals(Rng.stream(42, chain).normal(), walk(batches, chain)[0]);
    }
    assertNotEquals(walk(batches, 0)[0], walk(batches, 1)[0]);
  }

  @Property(tries = 30, seed = "1")
  void drawsDoNotDependOnCores(
      @ForAll @IntRange(min = 1, max = 6) int chains,
      @ForAll @IntRange(min = 2, max = 8) int cores,
      @ForAll long seed) {
    List<DrawBatch> one = run(WalkSampler.of(1), random(chains), RunSettings.of(50, 9, 1, seed));
    List<DrawBatch> many =
        run(WalkSampler.of(1), random(chains), RunSettings.of(50, 9, cores, seed));
    for (int chain = 0; chain < chains; chain++) {
      assertArrayEquals(walk(one, chain), walk(many, chain));
      assertArrayEquals(draws(one, chain).get(0).labels(), draws(many, chain).get(0).labels());
    }
  }

  @Property(tries = 100, seed = "2")
  void keepsEveryThinthDrawAfterTheWarmup(
      @ForAll @IntRange(max = 20) int warmup,
      @ForAll @IntRange(min = 1, max = 40) int after,
      @ForAll @IntRange(min = 1, max = 50) int thin) {
    RunSettings settings =
        new RunSettings(warmup + after, warmup, thin, 1, 1, RunSettings.NO_SNAPSHOTS);
    assertArrayEquals(
        IntStream.iterate(warmup, i -> i < warmup + after, i -> i + thin)
            .asDoubleStream()
            .toArray(),
        draws(run(WalkSampler.of(1), random(1), settings), 0).stream()
            .mapToDouble(Draw::distance)
            .toArray());
  }

  @Property(tries = 30, seed = "3")
  void resumesFromAnySnapshot(@ForAll @IntRange(max = 28) int stop, @ForAll long seed) {
    RunSettings settings = new RunSettings(30, 10, 3, 1, seed, 0);
    List<DrawBatch> whole = run(WalkSampler.of(1), random(1), settings);
    DrawBatch at = whole.get(stop);
    List<DrawBatch> pieced = new ArrayList<>(whole.subList(0, stop + 1));
    ChainStart start = ChainStart.random().resumed(at.iterations(), at.snapshot());
    pieced.addAll(run(WalkSampler.of(1), List.of(start), settings));
    assertArrayEquals(walk(whole, 0), walk(pieced, 0));
    assertEquals(30, pieced.get(pieced.size() - 1).statistics().get("steps"));
  }

  @Test
  void skipsChainsThatHaveEnded() {
    List<ChainStart> starts =
        List.of(ChainStart.random().resumed(10, new byte[0]), ChainStart.random());
    List<DrawBatch> batches = run(WalkSampler.of(1), starts, RunSettings.of(10, 0, 2, 1));
    assertEquals(List.of(1), batches.stream().map(DrawBatch::chain).toList());
  }

  @Test
  void startsAreCanonicalVariedAndPossible() {
    List<DrawBatch> batches = run(WalkSampler.of(1), random(40), RunSettings.of(1, 0, 1, 1));
    List<int[]> starts = batches.stream().map(batch -> batch.draws().get(0).labels()).toList();
    starts.forEach(labels -> assertArrayEquals(Partitions.canonical(labels), labels));
    assertTrue(starts.stream().map(Arrays::toString).distinct().count() > 10);

    CenteredPrior fixed = CenteredPrior.of(Base.uniform(), CENTER, Double.POSITIVE_INFINITY);
    List<DrawBatch> forced = new ArrayList<>();
    ChainRunner.run(
        WalkSampler.of(1), fixed, random(1), RunSettings.of(1, 0, 1, 1), forced::add, Monitor.NONE);
    assertArrayEquals(CENTER, draws(forced, 0).get(0).labels());
  }

  @Test
  void batchesStayBoundedAndInOrder() {
    int terms = 1000;
    List<DrawBatch> batches =
        run(WalkSampler.of(terms), List.of(ChainStart.at(CENTER)), RunSettings.of(500, 0, 1, 1));
    long bytesPerDraw = 3L * terms * Double.BYTES;
    int done = 0;
    for (DrawBatch batch : batches) {
      assertTrue((batch.draws().size() - 1) * bytesPerDraw < ChainRunner.BATCH_BYTES);
      done += batch.draws().size();
      assertEquals(done, batch.iterations());
      assertEquals(done == 500, !batch.statistics().isEmpty());
    }
    assertEquals(500, done);
  }

  @Test
  void runsAsManyChainsAtOnceAsThereAreCores() {
    Phaser meeting = new Phaser(3);
    Set<Thread> threads = ConcurrentHashMap.newKeySet();
    Sampler sampler =
        new WalkSampler(
            1,
            0,
            iteration -> {
              threads.add(Thread.currentThread());
              meeting.arriveAndAwaitAdvance();
            });
    run(sampler, random(6), RunSettings.of(2, 0, 3, 1));
    assertEquals(3, threads.size());
    assertNoThreadsLeft();
  }

  @Test
  void aSmallHeapCostsThreadsAndCache() {
    Set<Thread> threads = ConcurrentHashMap.newKeySet();
    long claim = (long) (0.6 * Heap.available(Double.POSITIVE_INFINITY));
    Sampler sampler = new WalkSampler(1, claim, iteration -> threads.add(Thread.currentThread()));
    List<DrawBatch> batches = run(sampler, random(4), RunSettings.of(20_000, 19_999, 4, 1));
    assertEquals(Set.of(Thread.currentThread()), threads);
    assertTrue(batches.get(0).statistics().get("cache_bytes") < claim / 2.0);
  }

  @Test
  void refusesAChainThatWillNotFitBeforeItStarts() {
    AtomicInteger steps = new AtomicInteger();
    long heap = Runtime.getRuntime().maxMemory();
    Sampler sampler = new WalkSampler(1, heap, iteration -> steps.incrementAndGet());
    Heap.Shortage shortage =
        assertThrows(Heap.Shortage.class, () -> run(sampler, random(1), ENDLESS));
    assertTrue(shortage.needed() > heap);
    assertEquals(0, steps.get());
  }

  @Test
  void oneFailureStopsEveryChainAndIsThrown() {
    AtomicInteger steps = new AtomicInteger();
    InputException failure = new InputException("No.");
    Sampler sampler =
        new WalkSampler(
            1,
            0,
            iteration -> {
              if (steps.incrementAndGet() == 5000) {
                throw failure;
              }
            });
    assertSame(failure, assertThrows(InputException.class, () -> run(sampler, random(5), ENDLESS)));
    assertNoThreadsLeft();
  }

  @Test
  void stopsWhenCancelled() {
    AtomicInteger checks = new AtomicInteger();
    Monitor monitor =
        () -> {
          if (checks.incrementAndGet() > 5000) {
            throw new CancellationException();
          }
        };
    assertThrows(
        CancellationException.class,
        () -> ChainRunner.run(WalkSampler.of(1), PRIOR, random(5), ENDLESS, batch -> {}, monitor));
    assertNoThreadsLeft();
  }

  @Test
  void progressCountsEarlierIterationsAndReachesOne() {
    DoubleAccumulator least = new DoubleAccumulator(Math::min, 1);
    DoubleAccumulator most = new DoubleAccumulator(Math::max, 0);
    Monitor monitor =
        new Monitor() {
          @Override
          public void check() {}

          @Override
          public void progress(double fraction) {
            least.accumulate(fraction);
            most.accumulate(fraction);
          }
        };
    List<ChainStart> starts =
        List.of(ChainStart.random().resumed(10, new byte[0]), ChainStart.random());
    ChainRunner.run(
        WalkSampler.of(1), PRIOR, starts, RunSettings.of(10, 5, 2, 1), batch -> {}, monitor);
    assertEquals(11.0 / 20, least.get());
    assertEquals(1, most.get());
  }

  @Test
  void refusesSettingsThatKeepNoDraw() {
    assertThrows(InputException.class, () -> RunSettings.of(10, 10, 1, 1));
    assertThrows(InputException.class, () -> RunSettings.of(10, -1, 1, 1));
    assertThrows(InputException.class, () -> RunSettings.of(10, 5, 0, 1));
    assertThrows(InputException.class, () -> new RunSettings(10, 5, 0, 1, 1, 0));
  }
}
