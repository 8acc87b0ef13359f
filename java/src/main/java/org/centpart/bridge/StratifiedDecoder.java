package org.centpart.bridge;

import org.centpart.model.ConditionalLogistic;
import org.centpart.model.Cox;
import org.centpart.model.Family;
import org.centpart.runtime.Heap;

/** Reads the families that compare rows within strata. */
final class StratifiedDecoder {
  /** Beside its columns, a row takes about so many numbers while the rows are sorted. */
  private static final int SORTING = 12;

  private StratifiedDecoder() {}

  static Family cox(Values in) {
    Cox.FollowUp data =
        new Cox.FollowUp(
            in.ints("item"),
            columns(in),
            in.ints("entry"),
            in.ints("exit"),
            in.doubles("response"),
            in.ints("stratum"),
            in.doubles("weights"),
            in.doubles("offset"));
    int items = in.integer("items");
    return in.flag("competing") ? Cox.competing(items, data) : Cox.stacked(items, data);
  }

  static Family conditionalLogistic(Values in) {
    return ConditionalLogistic.of(
        in.integer("items"),
        new ConditionalLogistic.Members(
            in.ints("item"),
            columns(in),
            in.ints("stratum"),
            in.doubles("cases"),
            in.doubles("people"),
            in.doubles("copies"),
            in.doubles("offset")));
  }

  /** The columns, if there is room for the sorted copy that the family keeps. */
  private static double[][] columns(Values in) {
    double[][] columns = ModelDecoder.columns(in);
    double rows = in.ints("item").length;
    Heap.require(Double.BYTES * rows * (columns.length + SORTING), "The fit");
    return columns;
  }
}
