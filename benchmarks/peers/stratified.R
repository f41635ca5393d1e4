# Rscript stratified.R POPULATION SAMPLE REPLICATES
# Prints the total and standard error of SAMPLE, then the seconds that one replicate of a loop takes.
# The loop draws as many units as SAMPLE has in each stratum, and computes the expansion estimate alone.
suppressMessages(library(survey))
arguments <- commandArgs(trailingOnly = TRUE)
population <- read.csv(arguments[1])
given <- read.csv(arguments[2])
replicates <- as.integer(arguments[3])

members <- split(seq_len(nrow(population)), population$stratum)
sizes <- lengths(members)
counts <- table(given$stratum)[names(members)]
total <- function(units) {
  units$size <- sizes[units$stratum]
  svytotal(~y, svydesign(~1, strata = ~stratum, fpc = ~size, data = units))
}

answer <- total(given)
set.seed(1)
seconds <- system.time(for (i in seq_len(replicates)) {
  total(population[unlist(Map(sample, members, counts)), ])
})[["elapsed"]]
cat(sprintf("%.17g", c(coef(answer), SE(answer), seconds / replicates)), "\n")
