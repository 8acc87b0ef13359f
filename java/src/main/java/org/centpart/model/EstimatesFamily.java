package org.centpart.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.centpart.runtime.Monitor;

/**
 * The normal likelihood of estimates with a known covariance, as in a meta-analysis. There are no
 * intercepts, and an item that lacks a term has neither gradient nor curvature in it. Items are
 * independent unless a block holds the estimates of more than one.
 */
public final class EstimatesFamily implements Family {
  /** With half the cases exposed, a log odds ratio has a variance of about 4 / cases. */
  private static final double CASES_PER_PRECISION = 4;

  private final int columns;
  private final List<EstimateBlock> blocks;

  /** For each item, the marginal distribution of its own estimates. */
  private final List<List<EstimateBlock>> own = new ArrayList<>();

  private final boolean independent;
  private final int largestBlock;
  private final double[][] guide;

  /** Takes blocks in which each pair of an item and a term has one estimate at most. */
  public EstimatesFamily(int items, int columns, List<EstimateBlock> blocks) {
    this(items, columns, blocks, new double[0][]);
  }

  /**
   * As above, with a guide to the proposals for correlated items. It leaves the likelihood as it
   * is.
   *
   * @param guide each item's packed curvature, which blocks with latent variables need. If it is
   *     empty, an item's curvature is the inverse of its own block of the covariance.
   */
  public EstimatesFamily(int items, int columns, List<EstimateBlock> blocks, double[][] guide) {
    this.guide = guide.clone();
    this.columns = columns;
    this.blocks = List.copyOf(blocks);
    for (int item = 0; item < items; item++) {
      own.add(new ArrayList<>());
    }
    int parts = 0;
    for (EstimateBlock block : blocks) {
      for (EstimateBlock part : block.byItem()) {
        own.get(part.firstItem()).add(part);
        parts++;
      }
    }
    independent = parts == blocks.size();
    largestBlock = blocks.stream().mapToInt(EstimateBlock::size).max().orElse(0);
  }

  @Override
  public int items() {
    return own.size();
  }

  @Override
  public int columns() {
    return columns;
  }

  @Override
  public boolean hasIntercepts() {
    return false;
  }

  @Override
  public double startingIntercept(int item, double[] slopes) {
    return 0;
  }

  @Override
  public double effectiveCases(int item) {
    double weight = own.get(item).stream().mapToDouble(EstimateBlock::totalWeight).sum();
    return CASES_PER_PRECISION * weight / columns;
  }

  @Override
  public long workBytes() {
    return Double.BYTES * (largestBlock + 2L * items());
  }

  @Override
  public boolean independentItems() {
    return independent;
  }

  /** Where items are correlated, this is the product of their marginal likelihoods. */
  @Override
  public ClusterLikelihood clusterLikelihood(Monitor monitor) {
    return new SharedSlopes();
  }

  @Override
  public JointLikelihood jointLikelihood(Monitor monitor) {
    return new OwnSlopes();
  }

  private void addPrecision(int item, Derivatives out) {
    for (EstimateBlock block : own.get(item)) {
      block.addPrecision(out.scatter);
    }
  }

  private final class SharedSlopes implements ClusterLikelihood {
    private final double[] work = new double[largestBlock];

    // A block reads and writes by item, so the items of a cluster all point at its one array.
    private final double[][] slopesOf = new double[items()][];
    private final double[][] gradientOf = new double[items()][];

    @Override
    public double value(int[] items, double[] intercepts, double[] slopes) {
      double sum = 0;
      for (int item : items) {
        slopesOf[item] = slopes;
        for (EstimateBlock block : own.get(item)) {
          sum += block.value(slopesOf, work);
        }
      }
      return sum;
    }

    @Override
    public void gradient(
        int[] items, double[] intercepts, double[] slopes, double[] byIntercept, double[] bySlope) {
      Arrays.fill(byIntercept, 0, items.length, 0);
      Arrays.fill(bySlope, 0, columns, 0);
      for (int item : items) {
        slopesOf[item] = slopes;
        gradientOf[item] = bySlope;
        for (EstimateBlock block : own.get(item)) {
          block.addGradient(slopesOf, gradientOf, work);
        }
      }
    }

    @Override
    public Derivatives curvature(
        int[] items, double[] intercepts, double[] slopes, boolean withSlopes) {
      Derivatives out = new Derivatives(items.length, withSlopes ? columns : 0);
      for (int k = 0; k < items.length && withSlopes; k++) {
        addPrecision(items[k], out);
      }
      return out;
    }
  }

  private final class OwnSlopes implements JointLikelihood {
    private final double[] work = new double[largestBlock];

    @Override
    public double value(double[] intercepts, double[][] slopes) {
      double sum = 0;
      for (EstimateBlock block : blocks) {
        sum += block.value(slopes, work);
      }
      return sum;
    }

    @Override
    public void gradient(
        double[] intercepts, double[][] slopes, double[] byIntercept, double[][] bySlope) {
      Arrays.fill(byIntercept, 0, items(), 0);
      for (int item = 0; item < items(); item++) {
        Arrays.fill(bySlope[item], 0, columns, 0);
      }
      for (EstimateBlock block : blocks) {
        block.addGradient(slopes, bySlope, work);
      }
    }

    @Override
    public Derivatives[] curvature(double[] intercepts, double[][] slopes) {
      Derivatives[] all = new Derivatives[items()];
      for (int k = 0; k < all.length; k++) {
        all[k] = new Derivatives(1, columns);
        if (guide.length > 0) {
          System.arraycopy(guide[k], 0, all[k].scatter, 0, guide[k].length);
        } else {
          addPrecision(k, all[k]);
        }
      }
      return all;
    }
  }
}
