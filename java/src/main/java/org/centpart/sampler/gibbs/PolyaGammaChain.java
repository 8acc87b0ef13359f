package org.centpart.sampler.gibbs;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.centpart.prior.CenteredPrior;
import org.centpart.prior.PartitionState;
import org.centpart.runtime.ArrayIo;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.centpart.sampler.Chain;
import org.centpart.sampler.Draw;
import org.centpart.sampler.moves.ChainPartition;

/**
 * The Gibbs sampler of Paganin et al. (2021): parameters by Pólya-Gamma augmentation, then each
 * item reseated by Algorithm 8 of Neal (2000), with the latent variables integrated out.
 */
public final class PolyaGammaChain implements Chain {
  /** The most iterations in which the parameters settle on the starting partition. */
  private static final int SETTLING = 25;

  private static final double[] NONE = new double[0];

  private final LogisticModel model;
  private final CenteredPrior prior;
  private final Rng rng;
  private final Monitor monitor;
  private final ChainPartition partition;
  private final PartitionState state;
  private final AugmentedUpdate update;
  private final int settling;

  /** Each slot's coefficients, with the intercept last if the cluster shares it. */
  private final double[][] coefficients;

  /** Each item's own intercept; 0 if its cluster has one. */
  private final double[] intercepts;

  /** By slot and item, the log-likelihood of the shared controls. */
  private final double[][] controlTerms;

  private final double[][] auxiliary;
  private final double[] logWeights;
  private final double[] predictor;

  /** Takes the arguments of {@code Sampler.chain}, and the number of auxiliary values. */
  public PolyaGammaChain(
      LogisticModel model,
      int auxiliaries,
      CenteredPrior prior,
      int[] start,
      int warmup,
      Rng rng,
      Monitor monitor) {
    this.model = model;
    this.prior = prior;
    this.rng = rng;
    this.monitor = monitor;
    int items = start.length;
    int size = model.prior.size();
    partition = new ChainPartition(prior, start, rng);
    state = partition.state();
    update = new AugmentedUpdate(model, rng, monitor);
    settling = Math.min(SETTLING, warmup / 2);
    coefficients = new double[items + 1][size];
    intercepts = new double[items];
    controlTerms = new double[items + 1][];
    auxiliary = new double[auxiliaries][size];
    logWeights = new double[items + auxiliaries];
    predictor = new double[Math.max(model.longest, model.controls.size)];
    for (int item = 0; item < items; item++) {
      if (model.priors.clusterIntercept()) {
        coefficients[state.slotOf(item)][size - 1] = model.crudeIntercept(item);
      } else {
        intercepts[item] = model.crudeIntercept(item);
      }
    }
  }

  @Override
  public void step(int iteration) {
    for (int cluster = 0; cluster < state.clusters(); cluster++) {
      update.update(cluster, partition.labels(), coefficients[cluster], intercepts);
    }
    if (iteration >= settling && !prior.isPointMass()) {
      for (int cluster = 0; cluster < state.clusters(); cluster++) {
        tabulateControls(cluster);
      }
      for (int item = 0; item < intercepts.length; item++) {
        reseat(item);
      }
      for (int item = 0; prior.needsSwaps() && item < intercepts.length; item++) {
        swap(item, rng.nextInt(intercepts.length));
      }
    }
    state.updatePsi(rng);
    partition.relabel(coefficients);
  }

  private void reseat(int item) {
    int from = state.slotOf(item);
    state.remove(item);
    int clusters = state.clusters();
    for (int k = 0; k < clusters; k++) {
      int slot = state.slotAt(k);
      logWeights[k] = state.logWeight(item, slot) + logLikelihood(item, slot);
    }
    int empty = state.emptySlot();
    double logNew = state.logWeight(item, empty) - Math.log(auxiliary.length);
    int offered = logNew == Double.NEGATIVE_INFINITY ? 0 : auxiliary.length;
    for (int a = 0; a < offered; a++) {
      // An item that was alone keeps its coefficients on offer; without that the chain is biased.
      if (a == 0 && state.size(from) == 0) {
        System.arraycopy(coefficients[from], 0, auxiliary[a], 0, auxiliary[a].length);
      } else {
        model.prior.draw(rng, auxiliary[a]);
      }
      logWeights[clusters + a] =
          logNew
              + logLikelihood(model.items[item], auxiliary[a], item)
              + logLikelihood(model.controls, auxiliary[a], item);
    }
    int choice = partition.choose(logWeights, clusters + offered);
    if (choice < clusters) {
      state.add(item, state.slotAt(choice));
    } else {
      System.arraycopy(auxiliary[choice - clusters], 0, coefficients[empty], 0, model.prior.size());
      state.add(item, empty);
      tabulateControls(empty);
    }
  }

  private void swap(int first, int second) {
    if (partition.canSwap(first, second)) {
      int a = state.slotOf(first);
      int b = state.slotOf(second);
      double after = logLikelihood(first, b) + logLikelihood(second, a);
      partition.trySwap(first, second, after - logLikelihood(first, a) - logLikelihood(second, b));
    }
  }

  /** One pass over the controls' covariates serves all items. */
  private void tabulateControls(int slot) {
    if (model.controls.size == 0) {
      return;
    }
    if (controlTerms[slot] == null) {
      controlTerms[slot] = new double[intercepts.length];
    }
    model.controls.predict(coefficients[slot], predictor);
    for (int item = 0; item < intercepts.length; item++) {
      monitor.check();
      controlTerms[slot][item] = model.controls.logLikelihood(predictor, intercepts[item]);
    }
  }

  private double logLikelihood(int item, int slot) {
    double controls = model.controls.size == 0 ? 0 : controlTerms[slot][item];
    return controls + logLikelihood(model.items[item], coefficients[slot], item);
  }

  private double logLikelihood(SparseRows rows, double[] shared, int item) {
    monitor.check();
    rows.predict(shared, predictor);
    return rows.logLikelihood(predictor, intercepts[item]);
  }

  @Override
  public Draw draw() {
    int[] labels = partition.labels().clone();
    int terms = model.priors.coefficients().size();
    double[][] slopes = new double[state.clusters()][];
    double logPosterior = state.logDensity();
    for (int cluster = 0; cluster < slopes.length; cluster++) {
      slopes[cluster] = Arrays.copyOf(coefficients[cluster], terms);
      logPosterior += model.prior.logDensity(coefficients[cluster]);
    }
    double[] levels = intercepts.clone();
    for (int item = 0; item < labels.length; item++) {
      double[] shared = coefficients[labels[item]];
      logPosterior +=
          logLikelihood(model.items[item], shared, item)
              + logLikelihood(model.controls, shared, item);
      if (model.priors.clusterIntercept()) {
        levels[item] = shared[terms];
      } else {
        double deviation = intercepts[item] - model.priors.interceptMean();
        logPosterior -= 0.5 * deviation * deviation / model.priors.interceptVariance();
      }
    }
    return new Draw(
        labels, slopes, levels, NONE, NONE, NONE, state.psi(), state.distance(), logPosterior);
  }

  @Override
  public void save(DataOutput out) throws IOException {
    partition.save(out);
    ArrayIo.write(out, intercepts);
    for (int cluster = 0; cluster < state.clusters(); cluster++) {
      ArrayIo.write(out, coefficients[cluster]);
    }
  }

  @Override
  public void restore(DataInput in) throws IOException {
    partition.restore(in);
    ArrayIo.fill(in, intercepts);
    for (int cluster = 0; cluster < state.clusters(); cluster++) {
      ArrayIo.fill(in, coefficients[cluster]);
    }
  }
}
