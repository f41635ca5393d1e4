# Fits the nested-error model with nlme to stratified samples, as a simulation in R would, and does nothing else.
# Usage: Rscript small-area-nlme.R POPULATION.csv FITS SAMPLE_OUT.csv
# Prints the seconds a fit, and then the slope and the two variances of the last sample, which it also writes.
suppressMessages(library(nlme))
arguments <- commandArgs(trailingOnly = TRUE)
population <- read.csv(arguments[1], colClasses = c(county = "factor", stratum = "factor"))
fits <- as.integer(arguments[2])
sizes <- c("11" = 45, "12" = 35, "20" = 20)
members <- split(seq_len(nrow(population)), population$stratum)

set.seed(1)
started <- proc.time()[["elapsed"]]
for (replicate in seq_len(fits)) {
  drawn <- population[unlist(lapply(names(sizes), function(h) sample(members[[h]], sizes[[h]]))), ]
  fit <- lme(hectares ~ 0 + stratum + pixels, random = ~ 1 | county, data = drawn, method = "REML")
}
seconds <- (proc.time()[["elapsed"]] - started) / fits

write.csv(drawn, arguments[3], row.names = FALSE)
cat(sprintf("%.12g", c(seconds, fixef(fit)[["pixels"]], getVarCov(fit)[1, 1], fit$sigma^2)), "\n")
