# Rscript domains.R SAMPLE
# Prints the seconds that svyby takes, and then each area's number, total and standard error.
suppressMessages(library(survey))
sample <- read.csv(commandArgs(trailingOnly = TRUE)[1])
design <- svydesign(~plot, strata = ~stratum, weights = ~weight, data = sample)
seconds <- system.time(found <- svyby(~y, ~area, design, svytotal))[["elapsed"]]
writeLines(c(seconds, sprintf("%d %.17g %.17g", found$area, coef(found), SE(found))))
