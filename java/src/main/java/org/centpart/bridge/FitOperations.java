package org.centpart.bridge;

import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.centpart.prior.CenteredPrior;
import org.centpart.sampler.ChainRunner;
import org.centpart.sampler.ChainStart;
import org.centpart.sampler.RunSettings;
import org.centpart.sampler.Sampler;

/** Runs the chains of a model. The draws leave in batches, and the result is empty. */
final class FitOperations {
  private FitOperations() {}

  static Values run(Sampler sampler, CenteredPrior prior, Values in, Context context) {
    RunSettings settings =
        new RunSettings(
            in.integer("run_iter"),
            in.integer("run_warmup"),
            in.integer("run_thin"),
            in.integer("run_cores"),
            in.integer("run_seed"),
            in.has("run_snapshot_millis")
                ? in.integer("run_snapshot_millis")
                : RunSettings.NO_SNAPSHOTS);
    ChainRunner.run(sampler, prior, starts(in), settings, new BatchEncoder(context), context);
    return new Values();
  }

  /** {@code run_done} has an entry for each chain; starts and snapshots are numbered from 1. */
  private static List<ChainStart> starts(Values in) {
    List<ChainStart> starts = new ArrayList<>();
    for (int done : in.ints("run_done")) {
      String labels = "run_start_" + (starts.size() + 1);
      String snapshot = "run_snapshot_" + (starts.size() + 1);
      ChainStart start = in.has(labels) ? ChainStart.at(in.ints(labels)) : ChainStart.random();
      byte[] state =
          in.has(snapshot) ? Base64.getDecoder().decode(in.string(snapshot)) : new byte[0];
      starts.add(start.resumed(done, state));
    }
    return starts;
  }
}
