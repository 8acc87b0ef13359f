package org.centpart.prior;

import java.util.Arrays;
import java.util.Optional;
import org.apache.commons.rng.sampling.PermutationSampler;
import org.centpart.partition.Center;
import org.centpart.partition.CenterDistance;
import org.centpart.partition.Metric;
import org.centpart.partition.Partitions;
import org.centpart.runtime.InputException;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;

/**
 * The Centered Partition process of Paganin, Herring, Olshan and Dunson (2021): the base, times
 * exp(-psi distance). Immutable.
 */
public final class CenteredPrior {
  private final Base base;
  private final CenterDistance distance;
  private final double psi;
  private final PsiPrior psiPrior;

  private CenteredPrior(Base base, CenterDistance distance, double psi, PsiPrior psiPrior) {
    this.psiPrior = psiPrior;
    this.base = base;
    this.distance = distance;
    this.psi = psi;
  }

  /** The prior under VI. A negative label marks an item whose group is unknown. */
  public static CenteredPrior of(Base base, int[] center, double psi) {
    return of(base, CenterDistance.of(Metric.VI, center), psi);
  }

  /** The prior under any distance. An infinite psi keeps only the partitions at distance 0. */
  public static CenteredPrior of(Base base, CenterDistance distance, double psi) {
    if (!(psi >= 0)) {
      throw new InputException("`psi` must be at least 0.");
    }
    if (Double.isFinite(psi)) {
      return new CenteredPrior(base, distance, psi, null);
    }
    if (distance.centers() > 1) {
      throw new InputException("`psi = Inf` needs a single center.");
    }
    if (distance.center(0).groups() > base.maxClusters()) {
      throw new InputException("`psi = Inf` needs a base that allows all the center's groups.");
    }
    // Weights do not change which partitions lie at 0, but a tiny one could round a distance to 0.
    return new CenteredPrior(base, distance.unweighted(), psi, null);
  }

  /**
   * The prior in which psi has a gamma distribution. Making it tabulates the exact normaliser,
   * which can take seconds.
   */
  public static CenteredPrior withGammaPsi(
      Base base, CenterDistance distance, double shape, double rate, Monitor monitor) {
    return learning(base, distance, GammaPsi.exact(base, distance, shape, rate, monitor));
  }

  /** Whether the center is small enough for {@link #withGammaPsi}. */
  public static boolean allowsExactGammaPsi(Base base, CenterDistance distance, Monitor monitor) {
    return Solvers.of(base, distance, GammaPsi.MOST_TERMS, monitor) != null;
  }

  /**
   * The prior in which psi has a gamma distribution, for a center of any size.
   *
   * @param psis values that rise from 0, close enough together for linear interpolation
   * @param logNormalizers estimates of what {@link #logNormalizers} would give for them
   */
  public static CenteredPrior withEstimatedGammaPsi(
      Base base,
      CenterDistance distance,
      double shape,
      double rate,
      double[] psis,
      double[] logNormalizers) {
    return learning(
        base, distance, GammaPsi.estimated(base, distance, shape, rate, psis, logNormalizers));
  }

  /**
   * The prior in which psi takes one of a few values: a mixture of normalised centered priors.
   *
   * @param values the values, finite and in rising order
   * @param probabilities their prior probabilities, which sum to 1
   * @param logNormalizers what {@link #logNormalizers} gives for them, or estimates of that
   */
  public static CenteredPrior withDiscretePsi(
      Base base,
      CenterDistance distance,
      double[] values,
      double[] probabilities,
      double[] logNormalizers) {
    return learning(base, distance, new DiscretePsi(values, probabilities, logNormalizers));
  }

  private static CenteredPrior learning(Base base, CenterDistance distance, PsiPrior psiPrior) {
    return new CenteredPrior(base, distance, psiPrior.initial(), psiPrior);
  }

  /**
   * For each finite psi, the log of the mean of exp(-psi distance) under the base. Empty if the
   * center is too large for an exact method.
   */
  public static Optional<double[]> logNormalizers(
      Base base, CenterDistance distance, double[] psis, Monitor monitor) {
    double logTotal = base.logTotal(distance.items());
    return Optional.ofNullable(Solvers.of(base, distance, Solvers.MOST_TERMS, monitor))
        .map(
            solver ->
                Arrays.stream(psis)
                    .map(psi -> psi == 0 ? 0 : solver.logTotal(psi) - logTotal)
                    .toArray());
  }

  /** The number of items. */
  public int items() {
    return distance.items();
  }

  /** The exchangeable prior that is tilted. */
  public Base base() {
    return base;
  }

  /** The distance that is penalised. */
  public CenterDistance distance() {
    return distance;
  }

  /** Whether psi has a prior of its own. */
  public boolean learnsPsi() {
    return psiPrior != null;
  }

  /** The prior of psi, or null if psi is fixed. */
  PsiPrior psiPrior() {
    return psiPrior;
  }

  /** The penalty, or the value at which chains start if it is learned. */
  public double psi() {
    return psi;
  }

  /** The log probability of a partition, up to a constant. A learned psi is integrated out. */
  public double logDensity(int[] labels) {
    double away = distance.to(labels);
    return base.logWeight(Partitions.sizes(labels))
        + (learnsPsi()
            ? psiPrior.logTilts(new double[] {away}, Monitor.NONE)[0]
            : -penalty(psi, away));
  }

  /**
   * For each distance, the log of this prior's probability of a partition that far away over the
   * base's.
   *
   * @throws org.centpart.runtime.LimitException if the prior is too large to be normalised exactly
   */
  public double[] logTilts(double[] distances, Monitor monitor) {
    if (learnsPsi()) {
      return psiPrior.logTilts(distances, monitor);
    }
    double logNormalizer = 0;
    if (psi > 0) {
      Solver solver = Solvers.at(this, monitor);
      if (solver == null) {
        throw Solvers.tooLarge(
            "Its prior probabilities cannot be computed, but cp_sample() can still draw from it.");
      }
      logNormalizer = solver.logTotal(psi) - base.logTotal(items());
    }
    double[] tilts = new double[distances.length];
    for (int i = 0; i < tilts.length; i++) {
      tilts[i] = -penalty(psi, distances[i]) - logNormalizer;
    }
    return tilts;
  }

  /** The product of psi and a distance, which is 0 at distance 0 even for an infinite psi. */
  static double penalty(double psi, double distance) {
    return distance == 0 ? 0 : psi * distance;
  }

  /** Whether psi is infinite and one partition has all the mass. */
  public boolean isPointMass() {
    Center center = distance.center(0);
    return Double.isInfinite(psi)
        && center.known() == items()
        && (distance.metric().isAdditive() || center.groups() == 1 || center.groups() == items());
  }

  /** Whether a sampler must swap pairs of items to reach every possible partition. */
  public boolean needsSwaps() {
    return Double.isInfinite(psi) && !distance.metric().isAdditive() && !isPointMass();
  }

  /** The wanted partition if it is possible, or else a possible one near it; canonical. */
  public int[] start(int[] wanted, Rng rng) {
    int[] labels = Partitions.canonical(wanted);
    if (Double.isInfinite(psi) && distance.to(labels) > 0) {
      labels = ontoCenter(labels, rng);
    } else if (Double.isInfinite(psi)) {
      labels = knownFirst(labels, labels);
    }
    for (int i = 0; i < labels.length; i++) {
      if (labels[i] >= base.maxClusters()) {
        labels[i] = rng.nextInt(base.maxClusters());
      }
    }
    return Partitions.canonical(labels);
  }

  private int[] ontoCenter(int[] wanted, Rng rng) {
    Center center = distance.center(0);
    int[] groups = center.labels();
    if (!distance.metric().isAdditive()) {
      int[] order = PermutationSampler.natural(groups.length);
      PermutationSampler.shuffle(rng.provider(), order);
      int next = 0;
      for (int item : order) {
        if (center.group(item) >= 0) {
          while (center.group(next) < 0) {
            next++;
          }
          groups[item] = center.group(next++);
        }
      }
    }
    return knownFirst(wanted, groups);
  }

  /**
   * Gives the known items these groups, under the lowest labels. An unknown item follows a known
   * one of its wanted cluster, if there is one.
   */
  private int[] knownFirst(int[] wanted, int[] groups) {
    Center center = distance.center(0);
    int n = wanted.length;
    int[] labelOfGroup = new int[n];
    int[] labelOfWanted = new int[n];
    Arrays.fill(labelOfGroup, -1);
    Arrays.fill(labelOfWanted, -1);
    int[] labels = new int[n];
    int used = 0;
    for (int i = 0; i < n; i++) {
      if (center.group(i) >= 0) {
        if (labelOfGroup[groups[i]] < 0) {
          labelOfGroup[groups[i]] = used++;
        }
        labels[i] = labelOfGroup[groups[i]];
        labelOfWanted[wanted[i]] = labels[i];
      }
    }
    for (int i = 0; i < n; i++) {
      if (center.group(i) < 0) {
        if (labelOfWanted[wanted[i]] < 0) {
          labelOfWanted[wanted[i]] = used++;
        }
        labels[i] = labelOfWanted[wanted[i]];
      }
    }
    return labels;
  }

  /** A partition that a sampler can change item by item. Its slots start as these labels. */
  public PartitionState state(int[] labels) {
    return new PartitionState(this, labels);
  }
}
