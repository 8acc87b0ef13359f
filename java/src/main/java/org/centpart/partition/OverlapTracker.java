package org.centpart.partition;

/** Tracks VI or Binder's distance through the overlaps of clusters with the center's groups. */
final class OverlapTracker implements DistanceTracker {
  private final Center center;
  private final long[] slotMasses;
  private final long[] groupMasses;
  private final long[][] overlaps;
  private long total;

  OverlapTracker(Center center) {
    this.center = center;
    slotMasses = new long[center.items() + 1];
    groupMasses = new long[center.groups()];
    overlaps = new long[center.groups()][];
    int[] sizes = center.groupSizes();
    for (int group = 0; group < sizes.length; group++) {
      // An item that is alone in its group overlaps nothing while it is out, so its group needs
      // no row, and a center of many singletons takes little memory.
      overlaps[group] = sizes[group] > 1 ? new long[slotMasses.length] : null;
    }
  }

  @Override
  public void add(int item, int slot) {
    add(item, slot, 1);
  }

  @Override
  public void add(int item, int slot, int count) {
    if (center.group(item) >= 0) {
      total += change(item, slot, count);
      shift(item, slot, count * center.mass(item));
    }
  }

  @Override
  public void remove(int item, int slot) {
    remove(item, slot, 1);
  }

  @Override
  public void remove(int item, int slot, int count) {
    if (center.group(item) >= 0) {
      shift(item, slot, -count * center.mass(item));
      total -= change(item, slot, count);
    }
  }

  @Override
  public double value() {
    return (double) total / Center.UNIT;
  }

  @Override
  public double valueWith(int item, int slot) {
    return center.group(item) < 0
        ? value()
        : (double) (total + change(item, slot, 1)) / Center.UNIT;
  }

  @Override
  public double valueAfter(int item, int from, int to, int count) {
    int group = center.group(item);
    if (group < 0) {
      return value();
    }
    long mass = count * center.mass(item);
    long change = growth(slotMasses[to], mass) + growth(slotMasses[from], -mass);
    if (overlaps[group] != null) {
      change -= 2 * (growth(overlaps[group][to], mass) + growth(overlaps[group][from], -mass));
    }
    return (double) (total + change) / Center.UNIT;
  }

  private void shift(int item, int slot, long mass) {
    int group = center.group(item);
    slotMasses[slot] += mass;
    groupMasses[group] += mass;
    if (overlaps[group] != null) {
      overlaps[group][slot] += mass;
    }
  }

  private long change(int item, int slot, int count) {
    int group = center.group(item);
    long mass = count * center.mass(item);
    long overlap = overlaps[group] == null ? 0 : overlaps[group][slot];
    return growth(slotMasses[slot], mass)
        + growth(groupMasses[group], mass)
        - 2 * growth(overlap, mass);
  }

  private long growth(long before, long mass) {
    return center.term(before + mass) - center.term(before);
  }
}
