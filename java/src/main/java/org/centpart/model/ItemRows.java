package org.centpart.model;

/** Sorts the rows of a regression by item. */
public final class ItemRows {
  private ItemRows() {}

  /** The rows of each item and, last, the shared controls. Rows of weight 0 are left out. */
  public static int[][] of(RegressionData data) {
    int[] count = new int[data.items() + 1];
    for (int row = 0; row < data.rows(); row++) {
      if (data.weights()[row] > 0) {
        count[group(data, row)]++;
      }
    }
    int[][] rows = new int[count.length][];
    for (int i = 0; i < count.length; i++) {
      rows[i] = new int[count[i]];
    }
    for (int row = data.rows() - 1; row >= 0; row--) {
      if (data.weights()[row] > 0) {
        int group = group(data, row);
        rows[group][--count[group]] = row;
      }
    }
    return rows;
  }

  private static int group(RegressionData data, int row) {
    int item = data.item()[row];
    return item == RegressionData.CONTROL ? data.items() : item;
  }
}
