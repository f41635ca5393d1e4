# Usage: Rscript points_terra.R RASTER POINTS_IN_EACH_CLASS. Prints the points drawn, and the classes that they lie in.
suppressMessages(library(terra))
args <- commandArgs(trailingOnly = TRUE)
set.seed(1)
drawn <- spatSample(rast(args[1]), as.integer(args[2]), method = "stratified", xy = TRUE)
cat(nrow(drawn), length(unique(drawn[[ncol(drawn)]])), "\n")
