test_that("the forest plot and the heat map show the numbers of the tables", {
  fit <- results_fit("shared")
  table <- cp_odds_ratios(fit, level = 0.8)
  in_order <- function(data) data[order(data$item, data$term), ]
  forest <- in_order(plot(fit, "forest", level = 0.8)$data)
  expect_equal(exp(forest$conf.low), table$conf.low)
  expect_equal(forest$own.conf.low, cp_unpooled(fit, 0.8)$conf.low)
  expect_null(plot(fit, "forest", unpooled = FALSE)$data$own.estimate)
  cells <- in_order(plot(fit, "heatmap", level = 0.8, per = "sd")$data)
  expect_identical(cells$credible, table$conf.low > 1 | table$conf.high < 1)
  x <- results_data()$x
  expect_equal(cells$estimate[1], coef(fit)["a", "x"] * sqrt(mean((x - mean(x))^2)))
})

test_that("a wild estimate of an item's own does not stretch the axis", {
  data <- labelled_data()
  data$cause[data$cause == "tof" & (data$male == 1 | cumsum(data$cause == "tof") > 8)] <- "well"
  fit <- labelled_fit(cause ~ male, data = data)
  span <- function(plot) diff(ggplot2::layer_scales(plot)$x$get_limits())
  plot <- plot(fit, "forest")
  ours <- span(plot(fit, "forest", unpooled = FALSE))
  own <- cp_unpooled(fit)
  expect_gt(diff(range(own$conf.low, own$conf.high)), 1.5 * ours)
  expect_lte(span(plot), 1.5 * ours + 1e-9)
  expect_match(caption_of(plot), "Arrows run off")
  expect_drawn(plot)
})

test_that("a forest plot names the terms that it leaves out, and the figures leave none out", {
  fit <- made_up_fit(random_partitions(40, 3), terms = paste0("x", 1:23))
  fit$draws$beta[, 17] <- fit$draws$beta[, 17] + 9
  plot <- plot(fit, "forest", max_terms = 1, unpooled = FALSE)
  expect_identical(levels(plot$data$term), "x17")
  expect_match(caption_of(plot), "1 clearest of 23 terms are shown, without x1, x2")
  whole <- plot(fit, "forest", max_terms = Inf, unpooled = FALSE)
  expect_identical(levels(whole$data$term), fit$terms)
  figures <- cp_figures(fit, "forest", unpooled = FALSE)
  expect_identical(unlist(lapply(figures, function(x) levels(x$data$term))), fit$terms)
  expect_match(attr(figures[[3]], "caption"), "^Odds ratios by item [(]part 3 of 3[)][.] Posterior")
})

test_that("all of 16 names have room in RStudio's Plots pane", {
  fit <- made_up_fit(random_partitions(40, 16), terms = paste0("x", 1:9))
  plot <- plot(fit, "forest", unpooled = FALSE)
  expect_identical(nlevels(plot$data$term), 9L)
  withr::local_pdf(NULL, width = 5.5, height = 4.5)
  heights <- ggplot2::ggplotGrob(plot)$heights
  fixed <- grid::convertHeight(sum(heights[grid::unitType(heights) != "null"]), "pt", TRUE)
  expect_gte((4.5 * 72 - fixed) / (2 * 16), plot$theme$axis.text.y$size)
})

test_that("one extreme cell does not set the heat map's colours", {
  fit <- made_up_fit(repeated_partitions("123456" = 20), terms = paste0("x", 1:4))
  fit$draws$beta[] <- 0.5
  fit$draws$beta[cluster_rows(fit, 2), 3] <- 8
  plot <- plot(fit, "heatmap")
  expect_equal(range(plot$data$shade), c(0.5, 0.625))
  expect_equal(max(plot$data$estimate), 8)
  expect_match(caption_of(plot), "beyond the scale")
})

test_that("many items are shown by cluster, and any cluster that is left out is counted", {
  fit <- made_up_alike_fit(rbind(c(1:70, 1:10), c(1:70, 1:10)))
  for (type in c("forest", "heatmap")) {
    plot <- plot(fit, type)
    expect_match(
      caption_of(plot), "by cluster.*cluster's mean.*60 largest of 70 clusters.*hold 10 items"
    )
    expect_drawn(plot)
  }
  expect_drawn(plot(fit, "forest", by = "item", unpooled = FALSE))
  expect_drawn(plot(fit, "heatmap", by = "item"))
})
