package org.centpart.prior;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.centpart.partition.CenterDistance;
import org.centpart.partition.Metric;
import org.centpart.runtime.Monitor;
import org.junit.jupiter.api.Test;

class CalibrationTest {
  private static final Base BASE = Base.dirichletProcess(1);
  private static final Effort EFFORT = new Effort(0, 1, 2);

  private static CenterDistance groups(int groups, int size) {
    int[] center = new int[groups * size];
    Arrays.setAll(center, item -> item / size);
    return CenterDistance.of(Metric.VI, center);
  }

  private static Calibration calibrate(
      CenterDistance distance, Calibration.Method method, Monitor monitor) {
    return Calibration.of(BASE, distance, 1, 0.9, method, EFFORT, monitor);
  }

  @Test
  void twelveItemsGetThePsiOfTheReference() {
    Calibration found = calibrate(groups(4, 3), Calibration.Method.AUTO, Monitor.NONE);
    assertTrue(found.exact());
    assertEquals(10.6666, found.law().leastPsi(1, 0.9, Monitor.NONE), 5e-5);
  }

  @Test
  void everyMethodStopsWhenAskedAndLeavesNoThread() {
    assertStops(monitor -> calibrate(groups(4, 3), Calibration.Method.EXACT, monitor));
    assertStops(monitor -> calibrate(groups(4, 6), Calibration.Method.EXACT, monitor));
    assertStops(monitor -> calibrate(groups(4, 6), Calibration.Method.MCMC, monitor));
    assertStops(
        monitor -> assertEquals(4, new LocalSearch(groups(4, 3), 4, EFFORT, monitor).steps()));
  }

  private static void assertStops(Consumer<Monitor> work) {
    AtomicInteger checks = new AtomicInteger();
    Monitor impatient =
        () -> {
          if (checks.incrementAndGet() > 30_000) {
            throw new CancellationException();
          }
        };
    assertThrows(CancellationException.class, () -> work.accept(impatient));
    assertFalse(
        Thread.getAllStackTraces().keySet().stream()
            .anyMatch(thread -> thread.getName().startsWith("centpart-prior")));
  }
}
