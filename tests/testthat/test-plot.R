test_that("every kind of fit has every plot", {
  skip_on_cran()
  # The kinds left out of a plot differ from the first in nothing that it reads.
  partitions <- c("one_item", "mixture", "fixed", "unknown", "experts")
  effects <- c("one_item", "mixture", "multinomial", "gaussian", "common", "one_term", "rates")
  kinds <- list(
    similarity = partitions, flow = partitions, forest = effects, heatmap = effects,
    distance = c(partitions, "gamma", "count", "free", "item_weights"), clusters = partitions[1:3],
    trace = c("one_item", "mixture", "hierarchical", "gamma", "one_chain")
  )
  for (type in names(kinds)) {
    for (kind in kinds[[type]]) expect_drawn(plot(results_fit(kind), type))
  }
  expect_drawn(plot(results_fit("common"), "forest", by = "cluster"))
  expect_drawn(plot(results_fit("common"), "heatmap", by = "cluster"))
})

test_that("autoplot() is plot(), through ggplot2's generic too", {
  fit <- results_fit("stacked")
  expect_identical(ggplot2::autoplot(fit, "forest")$data, plot(fit, "forest")$data)
  expect_identical(autoplot(fit)$data, plot(fit)$data)
})

test_that("the similarity map puts each probability under its items, group by group", {
  fit <- made_up_fit(random_partitions(50, 5), center = c("u", "v", NA, "u", "v"))
  plot <- plot(fit)
  labels <- plot$scales$get_scales("x")$labels
  expect_setequal(labels[1:2], c("a", "d"))
  expect_identical(labels[5], "c")
  cells <- cbind(labels[plot$data$row], labels[plot$data$column])
  expect_equal(plot$data$probability, cp_similarity(fit)[cells])
  expect_equal(ggplot2::layer_data(plot, 2)$xmax, c(2.5, 4.5))
})

test_that("ribbons lead from each item's group to its cluster, and do not overlap at their ends", {
  fit <- made_up_fit(repeated_partitions("12213" = 9), center = c("u", "u", "v", "u", "v"))
  flows <- plot(fit, "flow")$data
  left <- cp_departures(fit)$item
  expect_identical(flows$label, paste0(fit$items, ifelse(fit$items %in% left, " *", "")))
  expect_true("b" %in% left)
  expect_false(is.unsorted(flows$group[order(flows$from)]))
  expect_false(is.unsorted(cp_partition(fit)[order(flows$to)]))
  expect_gte(min(diff(sort(flows$from)), diff(sort(flows$to))), 1 - 1e-12)
  theme <- ggplot2::theme_get() + plot(fit, "flow")$theme
  expect_identical(ggplot2::calc_element("axis.text.y.right", theme)$hjust, 0)
  expect_identical(sum(plot(results_fit("mixture"), "flow")$data$size), 70)
})

test_that("axes of odds ratios have a few round breaks at any range", {
  for (limits in list(c(-0.001, 0.002), c(0, 1.5), c(-3, 2), c(-40, 9), c(-900, 900))) {
    ratios <- exp(ratio_breaks(limits))
    expect_true(length(ratios) %in% 2:5)
    expect_equal(ratios, signif(ratios, 5))
  }
})

test_that("shortened labels stay distinct, and wrapped ones lose nothing", {
  labels <- paste0(strrep("a", 30), c("x", "y"), strrep("b", 30))
  expect_identical(anyDuplicated(shorten(labels)), 0L)
  expect_identical(shorten(c(labels[1], "short"), 9), c("aaa...bbb", "short"))
  expect_identical(wrap_labels("first_trimester_smoking", 16), "first_trimester_\nsmoking")
})

test_that("a sensitivity analysis has its plots, of one value of psi too", {
  found <- quiet_chains(cp_sensitivity(results_fit("common"), c(0, 2, Inf)))
  single <- quiet_chains(cp_sensitivity(results_fit("mixture"), 5))
  for (type in c("effects", "partitions", "similarity", "distance")) {
    expect_drawn(autoplot(found, type))
    expect_drawn(plot(single, type))
  }
  # Item c is the one that a fixed grouping forces away from its data.
  expect_identical(unique(plot(found, max_panels = 1)$data$item), "c")
  expect_equal(plot(found)$data$estimate, cp_effects(found)$estimate)
  expect_setequal(plot(found, "similarity")$scales$get_scales("x")$labels, letters[1:5])
  tiles <- lapply(1:2, ggplot2::layer_data, plot = plot(found, "partitions"))
  pairs <- unique(data.frame(tiles[[1]]["fill"], tiles[[2]]["label"]))
  expect_identical(c(anyDuplicated(pairs$fill), anyDuplicated(pairs$label)), c(0L, 0L))
})

test_that("no two clusters have one colour", {
  expect_identical(anyDuplicated(category_colours(100)), 0L)
  expect_identical(cluster_colours(c("9", "2"))[["2"]], cluster_colours(c("1", "2", "all"))[["2"]])
})

test_that("the calibration curves pass through the aim", {
  calibration <- cp_calibrate(results_center, delta = 0.8, prob = 0.7, doubt = 0.25)
  expect_match(caption_of(plot(calibration)), "0.8 bits when the expert is trusted")
  curves <- plot(calibration)$data
  aim <- curves$psi == calibration$psi & curves$x == 0.8
  expect_equal(curves$probability[aim], 0.7, tolerance = 1e-6)
  curve <- autoplot(calibration, "psi")$data
  expect_equal(curve$probability[which.min(abs(curve$x - calibration$psi))], 0.7, tolerance = 1e-6)
  for (one in list(calibration, cp_calibrate(results_center, 5), cp_calibrate(c(a = 1), 0))) {
    expect_drawn(plot(one))
    expect_drawn(plot(one, "psi"))
  }
})

test_that("a wrong type or argument is named", {
  fit <- results_fit("stacked")
  expect_error(plot(fit, "pairs"), "`type` must be one of")
  expect_error(plot(fit, "flow", terms = "x"), "\"flow\" has no argument `terms`")
  expect_error(plot(fit, "trace", variable = "gamma"), "names \"gamma\"")
})
