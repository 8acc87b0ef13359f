package org.centpart.model;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Proportional hazards for each item, by Cox's partial likelihood. Its value is that of {@code
 * coxph()} in R's survival package, with Efron's ties, delayed entry, strata, offsets and weights.
 */
public final class Cox extends ConditionalFamily {
  /**
   * Periods of follow-up, one a row. A row is at risk after its entry, up to and at its exit.
   *
   * @param item the item of each row; with competing causes it is read only where there is an event
   * @param columns the covariates, one array a column
   * @param entry the rank of each entry time among all times, from 0
   * @param exit the rank of each exit time, which is above that of the entry
   * @param event 1 if the row ends with an event, and 0 if it is censored
   * @param stratum each row's stratum, from 0
   * @param weights weights that are not negative
   * @param offset a known part of the linear predictor
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record FollowUp(
      int[] item,
      double[][] columns,
      int[] entry,
      int[] exit,
      double[] event,
      int[] stratum,
      double[] weights,
      double[] offset) {}

  private Cox(ConditionalItem[] items) {
    super(items);
  }

  /** Cause-specific hazards: every row is at risk of every cause, and is stored once. */
  public static Cox competing(int causes, FollowUp data) {
    Timeline timeline = new Timeline(data);
    return new Cox(timeline.outcomes(timeline.rows, data.item(), causes));
  }

  /** Outcomes that do not compete: each row is at risk of its own item only. */
  public static Cox stacked(int items, FollowUp data) {
    Timeline timeline = new Timeline(data);
    int[] single = new int[data.item().length];
    return new Cox(
        Arrays.stream(SortKeys.split(timeline.rows, data.item(), items))
            .map(rows -> timeline.outcomes(rows, single, 1)[0])
            .toArray(ConditionalItem[]::new));
  }

  /** The rows that count, by stratum and then backwards in time. */
  private static final class Timeline {
    private final FollowUp data;
    private final long[] entries;
    private final long[] exits;
    private final double[] offset;
    private final int[] rows;

    Timeline(FollowUp data) {
      this.data = data;
      int size = data.exit().length;
      entries = keys(data.stratum(), data.entry());
      exits = keys(data.stratum(), data.exit());
      offset = new double[size];
      Arrays.setAll(offset, i -> data.offset()[i] + Math.log(data.weights()[i]));
      int[] counted = IntStream.range(0, size).filter(i -> data.weights()[i] > 0).toArray();
      rows = SortKeys.sort(counted, exits);
    }

    private static long[] keys(int[] stratum, int[] time) {
      long[] keys = new long[time.length];
      Arrays.setAll(keys, i -> SortKeys.of(stratum[i], Integer.MAX_VALUE - time[i]));
      return keys;
    }

    /** The outcomes that share some of the rows. From here on, rows are places in that order. */
    ConditionalItem[] outcomes(int[] order, int[] cause, int causes) {
      StratifiedRows stored = new StratifiedRows(data.columns(), offset, data.stratum(), order);
      long[] exit = SortKeys.pick(exits, order);
      long[] entry = SortKeys.pick(entries, order);
      int earliest = Arrays.stream(order).map(row -> data.exit()[row]).min().orElse(0);
      int[] late =
          IntStream.range(0, order.length)
              .filter(i -> data.entry()[order[i]] >= earliest)
              .toArray();
      int[] entrants = SortKeys.sort(late, entry);
      long[] lateEntries = SortKeys.pick(entry, entrants);
      int[] ended =
          IntStream.range(0, order.length).filter(i -> data.event()[order[i]] > 0).toArray();
      int[] causeAt = Arrays.stream(order).map(row -> cause[row]).toArray();

      int[][] events = SortKeys.split(ended, causeAt, causes);
      ConditionalItem[] outcomes = new ConditionalItem[causes];
      for (int k = 0; k < causes; k++) {
        long[] times = SortKeys.pick(exit, events[k]);
        int[] firstEvent = SortKeys.runs(times);
        long[] distinct = SortKeys.pick(times, Arrays.copyOf(firstEvent, firstEvent.length - 1));
        RiskSets sets = new RiskSets(distinct, exit, entrants, lateEntries);
        double[] weights =
            Arrays.stream(events[k]).mapToDouble(i -> data.weights()[order[i]]).toArray();
        outcomes[k] =
            new CoxOutcome(stored, data.columns().length, sets, events[k], firstEvent, weights);
      }
      return outcomes;
    }
  }
}
