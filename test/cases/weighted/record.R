# Rscript test/cases/weighted/record.R, from the root, writes expected.json: R survey's figures beside the call that gave them.
suppressMessages(library(survey))
p <- read.csv("examples/stratified/points.csv")
f <- read.csv("examples/stratified/point-strata.csv")
post <- setNames(read.csv("examples/stratified/post-strata.csv"), c("mapped", "Freq"))
p$stratum <- factor(p$stratum, f$stratum)
p$cover <- factor(p$cover)
p$N <- f$hectares[p$stratum]
X <- colSums(f[c("height", "canopy")])

points <- list(sample = "examples/stratified/points.csv", stratum = "stratum")
sizes <- list(frame = "examples/stratified/point-strata.csv", frameSize = "hectares")
weighted <- c(points, weight = "hectares")
designs <- list(
  list("svydesign(~1, strata = ~stratum, fpc = ~N, data = p)", c(points, sizes, sizes = "count")),
  list("svydesign(~1, strata = ~stratum, weights = ~hectares, data = p)", c(weighted, sizes)),
  list("svydesign(~plot, strata = ~stratum, weights = ~hectares, data = p)", c(weighted, sizes, cluster = "plot"))
)
both <- list(x = "height,canopy", frameTotal = "height,canopy")
estimators <- list(
  list("%s", list(estimator = "expansion")),
  list(
    "postStratify(%s, ~mapped, post)",
    list(estimator = "post-stratified", postStratum = "mapped", postFrame = "examples/stratified/post-strata.csv")
  ),
  list("calibrate(%s, ~0 + stratum, f$hectares)", list(estimator = "calibrated")),
  list("calibrate(%s, ~0 + stratum + height + canopy, unname(c(f$hectares, X)))", c(estimator = "calibrated", both))
)

cases <- list()
record <- function(call, options) {
  found <- eval(parse(text = call))
  figures <- if (startsWith(call, "predict")) found else list(coef(found), SE(found))
  cases[[length(cases) + 1]] <<- list(
    call = call, options = options, estimate = I(unname(unlist(c(figures[[1]])))), se = I(unname(unlist(c(figures[[2]]))))
  )
}
recordAll <- function(design, options) {
  for (y in c("volume", "cover")) for (statistic in c("total", "mean")) {
    own <- c(options, y = y, statistic = statistic)
    record(sprintf("svy%s(~%s, %s)", statistic, y, design), own)
    record(sprintf("svyby(~%s, ~district, %s, svy%s)", y, design, statistic), c(own, area = "district"))
  }
}
for (design in designs) for (estimator in estimators) {
  recordAll(sprintf(estimator[[1]], design[[1]]), c(design[[2]], estimator[[2]]))
}

# Domains that cut through clusters, and that are the strata or the post-strata themselves.
p$zone <- factor(p$stratum, sort(f$stratum))
for (estimator in estimators) for (area in c("mapped", "stratum")) {
  design <- sprintf(estimator[[1]], designs[[3]][[1]])
  record(
    sprintf("svyby(~height, ~%s, %s, svymean)", sub("stratum", "zone", area), design),
    c(designs[[3]][[2]], estimator[[2]], y = "height", area = area, statistic = "mean")
  )
}

clustered <- c(weighted, cluster = "plot")
record(
  sprintf("predict(svyratio(~volume, ~height, %s), total = X[1])", designs[[3]][[1]]),
  c(clustered, y = "volume", x = "height", xTotal = X[[1]], estimator = "ratio")
)
# The strata's sizes are not known, so only the auxiliaries' totals are met.
record(
  sprintf("svyby(~volume, ~district, calibrate(%s, ~0 + height + canopy, X), svytotal)", designs[[3]][[1]]),
  c(clustered, list(y = "volume", area = "district", x = "height,canopy", xTotal = unname(X), estimator = "calibrated"))
)
# Without weights, the sizes count clusters.
record(
  "svyby(~volume, ~district, svydesign(~plot, fpc = ~rep(400, nrow(p)), data = p), svytotal)",
  list(sample = points$sample, cluster = "plot", populationSize = 400, y = "volume", area = "district", estimator = "expansion")
)
lines <- vapply(cases, jsonlite::toJSON, "", auto_unbox = TRUE, digits = I(13))
writeLines(c("[", paste0(lines, c(rep(",", length(lines) - 1), "")), "]"), "test/cases/weighted/expected.json")
