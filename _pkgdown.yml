# docs/ holds pages of its own.
destination: target/site

template:
  bootstrap: 5

reference:
  - title: Terms
    contents:
      - cp_glossary

  - title: The prior
    desc: State an expert's grouping, and choose how firmly to hold it.
    contents:
      - cp_calibrate
      - cp_cdf
      - plot.cp_calibration
      - cp_prior
      - cp_base
      - cp_gamma
      - cp_centers
      - cp_read_center
      - cp_probability

  - title: Fitting
    contents:
      - cp_fit
      - cp_meta
      - cp_alike
      - cp_normal
      - cp_cautions
      - centpart-data
      - centpart-cox
      - centpart-clogit
      - centpart-checkpoints
      - cp_diagnostics

  - title: Which outcomes go together
    contents:
      - summary.cp_fit
      - cp_partition
      - cp_credible_ball
      - cp_departures
      - cp_doubt
      - cp_support
      - cp_bayes_factor

  - title: What the risk factors do
    contents:
      - cp_odds_ratios
      - cp_contrast

  - title: What a reviewer asks
    contents:
      - cp_unpooled
      - cp_heterogeneity
      - pp_check
      - cp_sensitivity

  - title: Figures, tables and reports
    contents:
      - plot.cp_fit
      - plot.cp_sensitivity
      - cp_figures
      - cp_table
      - cp_methods
      - cp_report

  - title: R's usual methods
    contents:
      - cp_fit-methods
      - predict.cp_fit
      - residuals.cp_fit
      - update.cp_fit
      - model.frame.cp_fit
      - log_lik
      - cp_fit-draws
      - cp_fit-packages
      - centpart-generics

  - title: Partitions
    contents:
      - cp_distance
      - cp_enumerate
      - cp_lattice
      - cp_configuration
      - cp_bell

  - title: Data
    contents:
      - heart_defects
      - cp_simulate

  - title: Java
    contents:
      - centpart-java
      - cp_sitrep
