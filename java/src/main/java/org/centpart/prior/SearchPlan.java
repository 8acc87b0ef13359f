package org.centpart.prior;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.centpart.partition.Counting;
import org.centpart.partition.Partitions;
import org.centpart.runtime.Monitor;

/**
 * Upper bounds on the cost of a search of the Hasse diagram, from counting walks between
 * configurations.
 *
 * @param stored the partitions that it holds: all but those of its last step
 * @param visits the neighbours that it looks at
 */
record SearchPlan(double stored, double visits) {
  /** Stops counting as soon as the visits pass {@code mostVisits}. */
  static SearchPlan of(int[] center, int steps, double mostVisits, Monitor monitor) {
    Map<List<Integer>, Double> level = new HashMap<>();
    List<Integer> start = new ArrayList<>();
    for (int size : Partitions.configuration(center)) {
      start.add(size);
    }
    level.put(start, 1.0);
    // No partition is reached twice, so no configuration is reached more often than it occurs.
    Map<List<Integer>, Double> reached = new HashMap<>();
    double stored = 0;
    double visits = 0;
    for (int step = 0; step < steps && visits <= mostVisits; step++) {
      Map<List<Integer>, Double> next = new HashMap<>();
      for (Map.Entry<List<Integer>, Double> entry : level.entrySet()) {
        monitor.check();
        List<Integer> sizes = entry.getKey();
        double all = Math.exp(Counting.logCount(sizes.stream().mapToInt(s -> s).toArray()));
        double count = Math.min(entry.getValue(), all);
        double before = reached.getOrDefault(sizes, 0.0);
        double fresh = Math.min(count, all - before);
        reached.put(sizes, before + fresh);
        stored += fresh;
        visits += fresh * spread(sizes, count, next);
        if (!(visits <= mostVisits)) {
          return new SearchPlan(stored, Double.POSITIVE_INFINITY);
        }
      }
      level = next;
    }
    return new SearchPlan(stored, visits);
  }

  /** Adds the walks that go one step further, and returns the number of neighbours. */
  private static double spread(List<Integer> sizes, double walks, Map<List<Integer>, Double> next) {
    double degree = 0;
    for (int k = 0; k < sizes.size(); k++) {
      int size = sizes.get(k);
      double choices = 1;
      for (int part = 1; 2 * part <= size; part++) {
        choices *= (size - part + 1.0) / part;
        double ways = 2 * part == size ? choices / 2 : choices;
        next.merge(replace(sizes, k, k, size - part, part), walks * ways, Double::sum);
        degree += ways;
      }
      for (int other = k + 1; other < sizes.size(); other++) {
        next.merge(replace(sizes, k, other, size + sizes.get(other), 0), walks, Double::sum);
        degree++;
      }
    }
    return degree;
  }

  private static List<Integer> replace(List<Integer> sizes, int k, int other, int one, int two) {
    List<Integer> result = new ArrayList<>(sizes);
    result.set(other, 0);
    result.set(k, one);
    result.add(two);
    result.removeIf(size -> size == 0);
    result.sort(Collections.reverseOrder());
    return result;
  }
}
