package org.centpart.sampler.alike;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.centpart.model.JointLikelihood;
import org.centpart.model.NormalPrior;
import org.centpart.partition.Partitions;
import org.centpart.prior.CenteredPrior;
import org.centpart.prior.PartitionState;
import org.centpart.runtime.ArrayIo;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.centpart.sampler.Chain;
import org.centpart.sampler.Draw;
import org.centpart.sampler.alike.Remainder.Evaluation;

/** A chain for the alike model. docs/alike-sampler.md describes its steps. */
public final class AlikeChain implements Chain {
  final ExactSteps steps;

  private final AlikeModel model;
  private final Layout layout;
  private final JointLikelihood likelihood;
  private final int[] start;
  private final int warmup;
  private final Rng rng;
  private final Monitor monitor;

  private final PartitionState state;
  private final Schedule schedule;
  private final WarmUp warmUp;

  /** See {@link org.centpart.sampler.Sampler#chain}. The first step does the setting up. */
  public AlikeChain(
      AlikeModel model, CenteredPrior prior, int[] start, int warmup, Rng rng, Monitor monitor) {
    this.model = model;
    likelihood = model.family().jointLikelihood(monitor);
    this.start = Partitions.canonical(start);
    this.warmup = warmup;
    this.rng = rng;
    this.monitor = monitor;
    layout = Layout.of(model, likelihood);
    ScaleMoves scales = new ScaleMoves(model, rng, monitor);
    PartitionMoves partition = new PartitionMoves(model, prior, this.start, rng, monitor);
    Alternation alternation = new Alternation(model, scales, partition, rng);
    steps =
        new ExactSteps(
            scales, partition, alternation, new Remainder(model, layout, likelihood), rng);
    state = steps.partition.state;
    schedule = new Schedule(steps, rng);
    warmUp = new WarmUp(model, layout, steps, schedule, warmup, rng);
  }

  @Override
  public void step(int iteration) {
    if (steps.position() == null) {
      Scales within = startingScales(model.within());
      Scales between = startingScales(model.between());
      warmUp.begin(new Whitening(warmUp.crudeExpansion(), start, within, between, monitor));
    }
    if (iteration < warmup) {
      warmUp.iterate(iteration);
    } else {
      schedule.iterate(iteration);
    }
    if (iteration + 1 == warmup) {
      steps.proposed = 0;
      steps.accepted = 0;
    }
    state.reset(steps.position().whitening().labels);
    state.updatePsi(rng);
  }

  /** From a tenth of the prior's scale to all of it, so that chains start apart. */
  private Scales startingScales(double priorScale) {
    return Scales.equal(priorScale * Math.pow(0.1, rng.uniform()), layout.terms());
  }

  @Override
  public Draw draw() {
    Whitening whitening = steps.position().whitening();
    Coefficients x = steps.position().coefficients();
    Evaluation evaluation = steps.evaluation();
    int terms = layout.terms();
    double[][] clusters = new double[whitening.clusters][terms];
    for (int k = 0; k < clusters.length; k++) {
      layout.slopes(x.clusters()[k], x.top(), clusters[k]);
    }
    double[][] slopes = evaluation.point().slopes();
    double[] items = new double[slopes.length * terms];
    for (int i = 0; i < slopes.length; i++) {
      System.arraycopy(slopes[i], 0, items, i * terms, terms);
    }
    double[] mean = layout.slopes(x.top(), x.top(), new double[terms]);
    double[] common = Arrays.copyOfRange(slopes[0], terms, layout.columns());
    double logPosterior =
        evaluation.logLikelihood()
            + state.logDensity()
            + steps.remainder.logInterceptPrior(evaluation.point())
            + logDensity(model.mean(), mean)
            + logDensity(model.common(), common)
            + logHierarchy(whitening, x);
    return new Draw(
        whitening.labels.clone(),
        clusters,
        layout.intercepts() ? evaluation.point().intercepts().clone() : new double[0],
        new double[0],
        common,
        new double[0],
        state.psi(),
        state.distance(),
        logPosterior,
        new Draw.Alike(
            items, mean, whitening.within.byTerm().clone(), whitening.between.byTerm().clone()));
  }

  /**
   * The log prior density of the scales' logs, and of the items' and the clusters' departures in
   * standard deviations. In those units it does not grow without bound as a scale goes to 0.
   */
  private double logHierarchy(Whitening at, Coefficients x) {
    double sum =
        at.within.logPrior(model.within(), model.spread())
            + at.between.logPrior(model.between(), model.spread());
    for (double[] cluster : x.clusters()) {
      sum += at.between.logDensity(cluster, x.top());
    }
    for (int i = 0; i < layout.items() && model.within() > 0; i++) {
      sum += at.within.logDensity(x.items()[i], x.clusters()[at.labels[i]]);
    }
    return sum;
  }

  private static double logDensity(NormalPrior prior, double[] x) {
    double squares = 0;
    for (int i = 0; i < x.length; i++) {
      for (int j = 0; j < x.length; j++) {
        squares += (x[i] - prior.mean()[i]) * prior.precision()[i][j] * (x[j] - prior.mean()[j]);
      }
    }
    return -squares / 2;
  }

  @Override
  public void save(DataOutput out) throws IOException {
    rng.save(out);
    Position position = steps.position();
    out.writeBoolean(position != null);
    if (position == null) {
      return;
    }
    Whitening whitening = position.whitening();
    whitening.expansion.save(out);
    ArrayIo.write(out, whitening.labels);
    whitening.within.save(out);
    whitening.between.save(out);
    position.coefficients().save(out);
    out.writeDouble(state.psi());
    steps.save(out);
    schedule.save(out);
    warmUp.save(out);
  }

  @Override
  public void restore(DataInput in) throws IOException {
    rng.restore(in);
    if (!in.readBoolean()) {
      return;
    }
    Expansion expansion = Expansion.restore(in, model, layout, likelihood);
    Whitening whitening =
        new Whitening(expansion, ArrayIo.ints(in), Scales.restore(in), Scales.restore(in), monitor);
    steps.place(new Position(whitening, Coefficients.restore(in)));
    state.reset(whitening.labels);
    state.setPsi(in.readDouble());
    steps.restore(in);
    schedule.restore(in);
    warmUp.restore(in);
  }

  @Override
  public Map<String, Double> statistics() {
    Map<String, Double> statistics = new LinkedHashMap<>();
    statistics.put("gradient_passes", (double) steps.remainder.gradients);
    statistics.put("value_passes", (double) steps.remainder.values);
    statistics.put("alternations", steps.alternation.sweepLength() + 1.0);
    statistics.put("proposals", steps.proposed);
    statistics.put("accepted", steps.accepted);
    return statistics;
  }
}
