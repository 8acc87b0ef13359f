package org.centpart.sampler.laplace.coupling;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.centpart.model.Cholesky;
import org.centpart.model.ControlPredictor;
import org.centpart.model.Design;
import org.centpart.model.Kernels;
import org.centpart.model.Likelihood;
import org.centpart.model.Multinomial;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.centpart.sampler.approximation.ClusterModel;
import org.centpart.sampler.approximation.Latents;
import org.centpart.sampler.approximation.Normal;
import org.centpart.sampler.approximation.SharedParameters;
import org.centpart.sampler.laplace.cluster.ChainState;
import org.centpart.sampler.laplace.cluster.Cluster;
import org.centpart.sampler.laplace.cluster.CoefficientUpdate;
import org.centpart.sampler.laplace.cluster.Reference;

/**
 * The multinomial model when cases outnumber controls. The data then fix the items' differences far
 * better than the one shift that they all share, so a cluster that moves alone hardly moves.
 *
 * <p>The chain holds every parameter less that shift. An iteration opens with a {@link
 * ShiftUpdate}, draws the {@link Exposures}, and moves their {@link ExposureTrend} into the shift,
 * which changes no parameter of the model. The shift is then a function of the exposures alone, so
 * all that follows, being given the exposures, may treat it as fixed.
 */
final class FewControls implements Coupling {
  private final ClusterModel model;
  private final ChainState chain;
  private final Rng rng;
  private final Likelihood likelihood;
  private final Exposures exposures;
  private final ShiftUpdate shifts;
  private final ExposureTrend trend;
  private final double[] controlSums;

  /** Each row's odds summed over the items, and with the controls' too. */
  private final double[][] caseOdds;

  private final double[][] totals;
  private double eventTerm;

  /** The latent variables under which the references were made. */
  private Latents typical;

  FewControls(Multinomial family, ChainState chain, Rng rng, Monitor monitor) {
    this.chain = chain;
    this.rng = rng;
    model = chain.model;
    Design design = family.design();
    likelihood = new Likelihood(design);
    exposures = new Exposures(design);
    caseOdds = design.sharedWeights();
    totals = design.sharedWeights();
    ControlPredictor controls = new ControlPredictor(design, monitor);
    controlSums = controls.controlSums();
    double[][] work = design.sharedWeights();
    shifts = new ShiftUpdate(controls, exposures, work, rng);
    trend = new ExposureTrend(controls, exposures.people, work);
  }

  @Override
  public void refresh() {
    Latents latents = chain.clusterOf(0).reference().shared.latents();
    if (typical == null || typical.rows() != latents.rows()) {
      typical = latents;
      shifts.calibrate(typical);
    }
    eventTerm = 0;
    for (double[] block : caseOdds) {
      Arrays.fill(block, 0);
    }
    for (Cluster cluster : chain.clusters()) {
      int[] items = cluster.reference().items;
      eventTerm += likelihood.odds(items, cluster.intercepts(), cluster.coefficients(), totals);
      add(totals, caseOdds);
    }
    total(chain.shared.latents().shift());
  }

  private void total(double[] shift) {
    shifts.controlOdds(shift, totals);
    add(caseOdds, totals);
  }

  private static void add(double[][] values, double[][] sums) {
    for (int b = 0; b < sums.length; b++) {
      Kernels.add(values[b], sums[b], sums[b], sums[b].length);
    }
  }

  @Override
  public void beginIteration(boolean tuning) {
    double[] shift = shifts.step(chain.shared.latents().shift(), caseOdds, shiftPrior(), tuning);
    total(shift);
    exposures.draw(totals, rng);
    // The search starts at the typical shift, since it must not depend on the present one.
    double[] start = less(typical.shift(), shift, 0);
    double[] change = trend.remove(exposures.values, typical.rows(), start);
    double[] moved = new double[shift.length];
    Kernels.add(shift, change, moved, moved.length);
    SharedParameters old = chain.shared;
    chain.shared =
        model.shared(
            less(old.mean(), change, 1),
            old.scale(),
            less(old.common(), change, 1 + model.slopes),
            new Latents(exposures.values, moved));
    for (Cluster cluster : chain.clusters()) {
      double[] slopes = less(cluster.coefficients(), change, 1);
      double[] intercepts = Arrays.stream(cluster.intercepts()).map(a -> a - change[0]).toArray();
      chain.put(chain.density.locate(cluster.reference(), slopes, intercepts, chain.shared));
    }
  }

  private static double[] less(double[] values, double[] change, int from) {
    double[] differences = new double[values.length];
    Arrays.setAll(differences, j -> values[j] - change[from + j]);
    return differences;
  }

  /** The priors of all that a shift moves. A hierarchical mean moves with its clusters. */
  private ShiftUpdate.Prior shiftPrior() {
    SharedParameters shared = chain.shared;
    int size = 1 + model.width;
    ShiftUpdate.Prior sum =
        new ShiftUpdate.Prior(new double[size], new double[Cholesky.size(size)]);
    Normal slopePrior = model.meanPrior(shared.latents());
    for (Cluster cluster : chain.clusters()) {
      for (double intercept : cluster.intercepts()) {
        sum.gradient()[0] -= model.interceptPrecision * (intercept - shared.interceptMean());
        sum.precision()[0] += model.interceptPrecision;
      }
      if (!model.priors.hierarchical()) {
        slopePrior.addDerivatives(cluster.coefficients(), 1, sum.gradient(), sum.precision());
      }
    }
    if (model.priors.hierarchical()) {
      slopePrior.addDerivatives(shared.mean(), 1, sum.gradient(), sum.precision());
    }
    model
        .commonPrior(shared.latents())
        .addDerivatives(shared.common(), 1 + model.slopes, sum.gradient(), sum.precision());
    return sum;
  }

  @Override
  public void updateCoefficients(CoefficientUpdate update, boolean tuning) {
    update.update(tuning);
    refresh();
  }

  @Override
  public double logLikelihood() {
    double[] shift = chain.shared.latents().shift();
    return eventTerm
        - Kernels.dot(controlSums, shift, shift.length)
        - exposures.weightedLogs(totals);
  }

  @Override
  public void average(Latents means, double share) {
    exposures.average(means.rows(), totals, share);
    double[] gaps = less(chain.shared.latents().shift(), means.shift(), 0);
    Kernels.addScaled(share, gaps, means.shift(), gaps.length);
  }

  @Override
  public int birthStages(Reference reference) {
    return exposures.birthStages(reference);
  }

  @Override
  public void save(DataOutput out) throws IOException {
    shifts.save(out);
  }

  @Override
  public void restore(DataInput in) throws IOException {
    shifts.restore(in);
  }
}
