# Draws the README's picture from the README's own R code, so that the two cannot disagree.
# Run it from the top of the repository, with centpart installed.
readme <- readLines("README.md")
first <- match("```r", readme)
last <- first + match("```", readme[-seq_len(first)])
example <- new.env()
eval(parse(text = readme[(first + 1):(last - 1)]), example)

figure <- plot(example$fit, "forest")
ggplot2::ggsave("man/figures/forest.png", figure, width = 7.5, height = 5, dpi = 100, bg = "white")
