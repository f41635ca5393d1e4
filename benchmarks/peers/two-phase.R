# Usage: Rscript two-phase.R TRACTS POPULATION_SEGMENTS. Prints the total of y and its variance.
# Every sampled segment must have a tract in the file.
suppressMessages(library(survey))
args <- commandArgs(trailingOnly = TRUE)
tracts <- read.csv(args[1])
tracts$id <- seq_len(nrow(tracts))
tracts$M <- as.numeric(args[2])
design <- twophase(
  id = list(~segment, ~id), strata = list(NULL, ~stratum), fpc = list(~M, NULL),
  subset = ~I(!is.na(y)), data = tracts
)
total <- svytotal(~y, design)
cat(sprintf("%.17g", c(coef(total), vcov(total))), "\n")
