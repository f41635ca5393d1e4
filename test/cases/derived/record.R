# Rscript test/cases/derived/record.R, from the root, writes expected.json: R survey's figures beside the call that gave them.
suppressMessages(library(survey))
p <- read.csv("examples/stratified/points.csv", stringsAsFactors = TRUE)
f <- read.csv("examples/stratified/point-strata.csv")
post <- setNames(read.csv("examples/stratified/post-strata.csv"), c("mapped", "Freq"))
p$stratum <- factor(p$stratum, f$stratum)
p$N <- f$hectares[p$stratum]
X <- colSums(f[c("height", "canopy")])
q <- read.csv("examples/change/points.csv", stringsAsFactors = TRUE)
q <- merge(q, read.csv("examples/change/strata.csv"))
q$w <- q$hectares / ave(q$hectares, q$stratum, FUN = length)

cases <- list()
# Each call has a design in place of %s. `row` picks the result's row, with its `area`.
record <- function(call, design, options, row, areas = NULL) {
  for (area in c(NA, areas)) {
    own <- sprintf(call, if (is.na(area)) design else sprintf("subset(%s, district == '%s')", design, area))
    found <- eval(parse(text = own))
    cases[[length(cases) + 1]] <<- list(
      call = own, options = c(options, if (!is.na(area)) list(area = "district")), row = c(row, area = area),
      estimate = unname(c(coef(found))), se = unname(c(SE(found)))
    )
  }
}

points <- list(sample = "examples/stratified/points.csv", stratum = "stratum")
sizes <- list(frame = "examples/stratified/point-strata.csv", frameSize = "hectares")
plots <- c(points, weight = "hectares", cluster = "plot")
clustered <- "svydesign(~plot, strata = ~stratum, weights = ~hectares, data = p)"
designs <- list(
  list("svydesign(~1, strata = ~stratum, fpc = ~N, data = p)", c(points, sizes, estimator = "expansion", sizes = "count")),
  list(clustered, plots),
  list(
    sprintf("postStratify(%s, ~mapped, post)", clustered),
    c(plots, estimator = "post-stratified", postStratum = "mapped", postFrame = "examples/stratified/post-strata.csv")
  ),
  list(
    sprintf("calibrate(%s, ~0 + stratum + height + canopy, unname(c(f$hectares, X)))", clustered),
    c(plots, sizes, estimator = "calibrated", x = "height,canopy", frameTotal = "height,canopy")
  )
)
figures <- list(
  c("3 * forest - crop", "svycontrast(svytotal(~cover, %s), c(coverforest = 3, covercrop = -1))", "total"),
  c("3 * forest - crop", "svycontrast(svymean(~cover, %s), c(coverforest = 3, covercrop = -1))", "mean"),
  c("crop / (crop + grass)", "svyratio(~I(1 * (cover == 'crop')), ~I(1 * (cover == 'crop' | cover == 'grass')), %s)", "total"),
  c("volume / height", "svyratio(~volume, ~height, %s)", "mean"),
  c("\"volume:forest\" / forest", "svyratio(~I(volume * (cover == 'forest')), ~I(1 * (cover == 'forest')), %s)", "total"),
  c(
    "volume * crop / height - forest / grass",
    "svycontrast(svytotal(~volume + height + cover, %s), quote(volume * covercrop / height - coverforest / covergrass))", "total"
  )
)
for (design in designs) {
  for (figure in figures) {
    options <- c(design[[2]], y = "cover,volume,height", derive = paste("figure =", figure[1]), statistic = figure[3])
    record(figure[2], design[[1]], options, list(variable = "figure"), "west")
  }
  dated <- c(design[[2]], dates = "height,volume")
  record("svycontrast(svytotal(~height + volume, %s), c(-1, 1))", design[[1]], dated, list(measure = "change"), "west")
  record("svytotal(~pmax(height - volume, 0), %s)", design[[1]], dated, list(measure = "loss"), "west")
}

# Labels at three dates, for both jobs.
change <- list(
  sample = "examples/change/points.csv", stratum = "stratum", frame = "examples/change/strata.csv", frameSize = "hectares",
  dates = "cover2015,cover2020,cover2025", derive = "open = farmland / (farmland + grassland)"
)
design <- "svydesign(~1, strata = ~stratum, weights = ~w, data = q)"
whole <- list(since = "cover2015", date = "cover2025")
record("svytotal(~I(1 * (cover2020 == 'forest')), %s)", design, change, list(variable = "forest", measure = "area", date = "cover2020"), "east")
record(
  "svycontrast(svytotal(~cover2015 + cover2025, %s), c(cover2015forest = -1, cover2025forest = 1))",
  design, change, c(variable = "forest", measure = "change", whole), "east"
)
record(
  "svytotal(~I((cover2020 != 'grassland') * (cover2025 == 'grassland')), %s)",
  design, change, list(variable = "grassland", measure = "gain", since = "cover2020", date = "cover2025"), "east"
)
record(
  "svycontrast(svytotal(~cover2015 + cover2025, %s), quote(cover2025farmland / (cover2025farmland + cover2025grassland) - cover2015farmland / (cover2015farmland + cover2015grassland)))",
  design, change, c(variable = "open", measure = "change", whole), "east"
)
record("svytotal(~I((cover2015 == 'forest') * (cover2025 == 'farmland')), %s)", design, change, c(from = "forest", to = "farmland", whole), "east")

lines <- sapply(cases, function(case) jsonlite::toJSON(case, auto_unbox = TRUE, digits = NA))
writeLines(c("[", paste0(lines, c(rep(",", length(lines) - 1), "")), "]"), "test/cases/derived/expected.json")
