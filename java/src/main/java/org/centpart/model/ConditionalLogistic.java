package org.centpart.model;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Logistic regression for each item within matched sets, by the exact conditional likelihood. Its
 * value is that of {@code clogit()} in R's survival package.
 */
public final class ConditionalLogistic extends ConditionalFamily {
  /**
   * The members of matched sets. A row stands for one person, or for several with equal covariates.
   *
   * @param item each row's item; a row with a negative one is left out
   * @param columns the covariates, one array a column
   * @param set each row's matched set, from 0; one that several items use is a set of each
   * @param cases how many of the row's people are cases, a whole number
   * @param people how many people the row stands for, a whole number
   * @param copies how many times the row's set occurred, which is the same for all its rows
   * @param offset a known part of the linear predictor
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Members(
      int[] item,
      double[][] columns,
      int[] set,
      double[] cases,
      double[] people,
      double[] copies,
      double[] offset) {}

  private ConditionalLogistic(ConditionalItem[] items) {
    super(items);
  }

  /** Keeps the sets that have both a case and a control. The others have a likelihood of 1. */
  public static ConditionalLogistic of(int items, Members data) {
    long[] keys = Arrays.stream(data.set()).asLongStream().toArray();
    int[] counted =
        IntStream.range(0, keys.length)
            .filter(i -> data.item()[i] >= 0 && data.people()[i] * data.copies()[i] > 0)
            .toArray();
    return new ConditionalLogistic(
        Arrays.stream(SortKeys.split(SortKeys.sort(counted, keys), data.item(), items))
            .map(rows -> matchedSets(data, withContrast(data, rows, keys), keys))
            .toArray(ConditionalItem[]::new));
  }

  private static int[] withContrast(Members data, int[] rows, long[] keys) {
    int[] starts = SortKeys.runs(SortKeys.pick(keys, rows));
    return IntStream.range(1, starts.length)
        .mapToObj(s -> Arrays.copyOfRange(rows, starts[s - 1], starts[s]))
        .filter(set -> Arrays.stream(set).anyMatch(i -> data.cases()[i] > 0))
        .filter(set -> Arrays.stream(set).anyMatch(i -> data.cases()[i] < data.people()[i]))
        .flatMapToInt(Arrays::stream)
        .toArray();
  }

  private static ConditionalItem matchedSets(Members data, int[] rows, long[] keys) {
    return new MatchedSets(
        new StratifiedRows(data.columns(), data.offset(), data.set(), rows),
        data.columns().length,
        SortKeys.runs(SortKeys.pick(keys, rows)),
        pick(data.cases(), rows),
        pick(data.people(), rows),
        pick(data.copies(), rows));
  }

  private static double[] pick(double[] values, int[] rows) {
    return Arrays.stream(rows).mapToDouble(row -> values[row]).toArray();
  }
}
