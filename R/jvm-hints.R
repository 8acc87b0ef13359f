# HotSpot copies these methods into each of their callers, and then spends seconds compiling the
# copies, for no gain. The hints name centpart's classes alone, so other packages' Java is
# untouched, and centpart gives the same results without them.
uninlined <- c(
  "model/Curvature.*", "model/Kernels.*", "model/Likelihood.*", "model/PatternGroup.*",
  "model/Predictor.*", "model/Cholesky.solveLower", "model/Cholesky.solveUpper", "runtime/Rng.*",
  "sampler/moves/ClusterEvidence.*", "sampler/moves/SplitMerge.*",
  paste0("sampler/alike/", c(
    "ClusterSums.*", "NormalLink.*", "PartitionMoves.*", "ScaleMoves.*", "TermPosterior.*",
    "Whitening.*"
  )),
  "sampler/approximation/Expander.*", "sampler/approximation/Normal.logDensity",
  "sampler/laplace/PartitionUpdate.*",
  paste0("sampler/laplace/cluster/", c(
    "Hmc.*", "ClusterDensity.evaluate", "ClusterDensity.gradient", "ClusterDensity.place",
    "ChainState.*", "SetCache.*"
  )),
  paste0("sampler/laplace/surrogate/", c(
    "ScoredPartition.*", "SurrogateMoves.*", "Surrogate.refine", "Surrogate.score",
    "ExpansionPoints.*", "Surrogate.create", "Surrogate.reference"
  ))
)

compiler_hints <- function() {
  paste0("-XX:CompileCommand=", c("quiet", paste0("dontinline,org/centpart/", uninlined)))
}
