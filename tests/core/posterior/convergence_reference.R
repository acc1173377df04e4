# Prints the reference values in summaries_test.cpp. Needs Debian's r-cran-posterior.
library(posterior)
options(digits = 12)

draws_of <- function(chains, length, correlation, shift, whole) {
  seed <- 12345
  draws <- matrix(0, length, chains)
  for (chain in seq_len(chains)) {
    value <- 0
    for (t in seq_len(length)) {
      seed <- (seed * 16807) %% 2147483647
      value <- correlation * value + seed / 2147483647 - 0.5
      draws[t, chain] <- if (whole) floor(2 * value) else value + shift * (chain - 1)
    }
  }
  draws
}

designs <- list(c(4, 300, 0, 0, 0), c(4, 301, 0.9, 0, 0), c(8, 100, 0.5, 0.2, 0),
                c(1, 500, -0.6, 0, 0), c(4, 200, 0.95, 0, 1), c(2, 40, 0.99, 3, 0))
for (design in designs) {
  draws <- do.call(draws_of, as.list(design))
  cat(design, rhat(draws), ess_bulk(draws), ess_tail(draws), "\n")
}
