# Written by generate.py from the Python declarations. Do not edit.

run_study <- function(
  study, seed = NULL, workers = NULL, scheduler = NULL, title = NULL, label = NULL
) {
  force(study)
  files <- c("study")
  pairs <- c("label")
  reply <- call_python("run_study", match.call(), environment(), files, pairs)
  as_result(reply)
}

forecast <- function(
  data = NULL, recruits = NULL, index = NULL, year_class = NULL, method = "default",
  logged = NULL, hindcast = FALSE, tuning = NULL, recruit_age = NULL, ages = NULL,
  regression = "calibration", taper_power = 3.0, taper_years = 20, shrink = TRUE,
  min_se = 0.2, min_points = 3, survey_weight = NULL, sheet = NULL, where = NULL,
  column = NULL, missing = NULL, header_row = NULL, title = NULL, label = NULL
) {
  files <- c("data", "tuning")
  pairs <- c("index", "year_class", "logged", "survey_weight", "where", "column", "missing",
    "label")
  reply <- call_python("forecast", match.call(), environment(), files, pairs)
  as_result(reply)
}

predictability <- function(
  life_table = NULL, species = NULL, variance = NULL, mortality_cv = NULL,
  measurement_error = NULL, samples = NULL, variability = NULL, egg_variance = NULL,
  linked = FALSE, link = NULL, density_dependence = 0.0, survey_cv = 0.0, years = 10,
  proxy = NULL, early_stage = NULL, sheet = NULL, where = NULL, column = NULL,
  missing = NULL, header_row = NULL, seed = 0, resamples = 1000, workers = NULL,
  scheduler = NULL, title = NULL, label = NULL
) {
  files <- c("life_table", "variability")
  pairs <- c("link", "proxy", "where", "column", "missing", "label")
  reply <- call_python("predictability", match.call(), environment(), files, pairs)
  as_result(reply)
}

compare_stages <- function(
  data, recruits = NULL, index = NULL, logged = NULL, tuning = NULL, recruit_age = NULL,
  ages = NULL, tried = NULL, sheet = NULL, where = NULL, column = NULL, missing = NULL,
  header_row = NULL, title = NULL, label = NULL
) {
  force(data)
  files <- c("data", "tuning")
  pairs <- c("index", "logged", "where", "column", "missing", "label")
  reply <- call_python("compare_stages", match.call(), environment(), files, pairs)
  as_result(reply)
}

fit_variability <- function(
  data = NULL, sheet = NULL, where = NULL, column = NULL, missing = NULL,
  header_row = NULL, title = NULL, label = NULL
) {
  files <- c("data")
  pairs <- c("where", "column", "missing", "label")
  reply <- call_python("fit_variability", match.call(), environment(), files, pairs)
  as_result(reply)
}

fit_surveys <- function(
  data, abundance = NULL, survey = NULL, ages = NULL, recruit_age = NULL,
  unweighted = FALSE, sheet = NULL, where = NULL, column = NULL, missing = NULL,
  header_row = NULL, title = NULL, label = NULL
) {
  force(data)
  files <- c("data")
  pairs <- c("survey", "where", "column", "missing", "label")
  reply <- call_python("fit_surveys", match.call(), environment(), files, pairs)
  as_result(reply)
}

fit_survival <- function(
  data, abundance = NULL, survey = NULL, ages = NULL, timing = NULL, hatch = NULL,
  same_catchability = FALSE, unweighted = FALSE, group = NULL, from_age = NULL,
  to_age = NULL, first_surveys = 2, as_published = FALSE, sheet = NULL, where = NULL,
  column = NULL, missing = NULL, header_row = NULL, seed = 0, resamples = 999,
  workers = NULL, scheduler = NULL, title = NULL, label = NULL
) {
  force(data)
  files <- c("data")
  pairs <- c("survey", "group", "where", "column", "missing", "label")
  reply <- call_python("fit_survival", match.call(), environment(), files, pairs)
  as_result(reply)
}

fit_growth <- function(
  data, covariates = NULL, effect = NULL, months = NULL, size = NULL, cube_root = FALSE,
  ages = NULL, lag = 0, first_age = 3, fill = NULL, method = NULL, as_published = FALSE,
  sheet = NULL, covariates_sheet = NULL, where = NULL, column = NULL, missing = NULL,
  header_row = NULL, resamples = 1999, seed = 0, workers = NULL, scheduler = NULL,
  title = NULL, label = NULL
) {
  force(data)
  files <- c("data", "covariates")
  pairs <- c("effect", "where", "column", "missing", "label")
  reply <- call_python("fit_growth", match.call(), environment(), files, pairs)
  as_result(reply)
}

forecast_sizes <- function(
  data, ahead = 3, hindcast = FALSE, ages = NULL, size = NULL, covariates = NULL,
  effect = NULL, lag = 0, months = NULL, sheet = NULL, covariates_sheet = NULL,
  where = NULL, column = NULL, missing = NULL, header_row = NULL, title = NULL,
  label = NULL
) {
  force(data)
  files <- c("data", "covariates")
  pairs <- c("effect", "where", "column", "missing", "label")
  reply <- call_python("forecast_sizes", match.call(), environment(), files, pairs)
  as_result(reply)
}

growth_drivers <- function(
  data, covariates = NULL, effect = NULL, lag = NULL, months = NULL, since = NULL,
  window = NULL, hindcast = TRUE, ages = NULL, size = NULL, cube_root = FALSE,
  first_age = 3, sheet = NULL, where = NULL, column = NULL, missing = NULL,
  header_row = NULL, covariates_sheet = NULL, resamples = 1999, seed = 0,
  workers = NULL, title = NULL, label = NULL
) {
  force(data)
  files <- c("data", "covariates")
  pairs <- c("covariates", "effect", "lag", "months", "window", "where", "column", "missing",
    "label")
  reply <- call_python("growth_drivers", match.call(), environment(), files, pairs)
  as_result(reply)
}

recruitment_drivers <- function(
  data, covariates = NULL, effect = NULL, lag = NULL, months = NULL, since = NULL,
  window = NULL, hindcast = TRUE, recruits = NULL, recruit_age = NULL, spawners = NULL,
  curve = NULL, sheet = NULL, where = NULL, column = NULL, missing = NULL,
  header_row = NULL, covariates_sheet = NULL, resamples = 1999, seed = 0,
  workers = NULL, title = NULL, label = NULL
) {
  force(data)
  files <- c("data", "covariates")
  pairs <- c("covariates", "effect", "lag", "months", "window", "where", "column", "missing",
    "label")
  reply <- call_python("recruitment_drivers", match.call(), environment(), files, pairs)
  as_result(reply)
}

survival_drivers <- function(
  data, covariates = NULL, effect = NULL, lag = NULL, months = NULL, since = NULL,
  window = NULL, hindcast = TRUE, survey = NULL, ages = NULL, from_age = NULL,
  to_age = NULL, by_year_class = FALSE, timing = NULL, hatch = NULL, unweighted = FALSE,
  abundance = NULL, sheet = NULL, where = NULL, column = NULL, missing = NULL,
  header_row = NULL, covariates_sheet = NULL, resamples = 1999, seed = 0,
  workers = NULL, title = NULL, label = NULL
) {
  force(data)
  files <- c("data", "covariates")
  pairs <- c("covariates", "effect", "lag", "months", "window", "survey", "where", "column",
    "missing", "label")
  reply <- call_python("survival_drivers", match.call(), environment(), files, pairs)
  as_result(reply)
}

growth_power <- function(
  data = NULL, covariates = NULL, effect = NULL, test = NULL, effect_size = NULL,
  years = NULL, aged = NULL, covariate_cv = NULL, alpha = 0.05, target = 0.8,
  cost = NULL, noise = NULL, match_rss = NULL, parameter = NULL, covariate = NULL,
  months = NULL, size = NULL, cube_root = FALSE, ages = NULL, lag = 0, first_age = 3,
  fill = NULL, method = NULL, as_published = FALSE, sheet = NULL,
  covariates_sheet = NULL, where = NULL, column = NULL, missing = NULL,
  header_row = NULL, replicates = 1000, resamples = 199, seed = 0, workers = NULL,
  scheduler = NULL, title = NULL, label = NULL
) {
  files <- c("data", "covariates")
  pairs <- c("effect", "test", "effect_size", "years", "aged", "covariate_cv", "alpha", "cost",
    "noise", "parameter", "covariate", "where", "column", "missing", "label")
  reply <- call_python("growth_power", match.call(), environment(), files, pairs)
  as_result(reply)
}

stages_power <- function(
  data = NULL, effect_size = NULL, years = NULL, survey_cv = NULL, alpha = 0.05,
  target = 0.8, cost = NULL, autocorrelation = NULL, sd = NULL, recruits = NULL,
  index = NULL, logged = NULL, tuning = NULL, recruit_age = NULL, ages = NULL,
  species = NULL, life_table = NULL, variance = NULL, linked = FALSE,
  density_dependence = 0.0, sheet = NULL, where = NULL, column = NULL, missing = NULL,
  header_row = NULL, replicates = 1000, seed = 0, workers = NULL, scheduler = NULL,
  title = NULL, label = NULL
) {
  files <- c("data", "tuning", "life_table")
  pairs <- c("effect_size", "years", "survey_cv", "alpha", "cost", "index", "logged", "where",
    "column", "missing", "label")
  reply <- call_python("stages_power", match.call(), environment(), files, pairs)
  as_result(reply)
}

survival_power <- function(
  data = NULL, effect_size = NULL, cohorts = NULL, surveys = NULL, survey_cv = NULL,
  alpha = 0.05, target = 0.8, cost = NULL, noise = NULL, parameter = NULL,
  abundance = NULL, survey = NULL, ages = NULL, timing = NULL, hatch = NULL,
  same_catchability = FALSE, unweighted = FALSE, group = NULL, from_age = NULL,
  to_age = NULL, sheet = NULL, where = NULL, column = NULL, missing = NULL,
  header_row = NULL, replicates = 1000, resamples = 199, seed = 0, workers = NULL,
  scheduler = NULL, title = NULL, label = NULL
) {
  files <- c("data")
  pairs <- c("effect_size", "cohorts", "surveys", "survey_cv", "alpha", "cost", "noise",
    "parameter", "survey", "group", "where", "column", "missing", "label")
  reply <- call_python("survival_power", match.call(), environment(), files, pairs)
  as_result(reply)
}

reproduce <- function(
  paper = NULL, seed = 0, workers = NULL, scheduler = NULL, title = NULL, label = NULL
) {
  files <- c()
  pairs <- c("label")
  reply <- call_python("reproduce", match.call(), environment(), files, pairs)
  as_result(reply)
}

inspect <- function(
  data, sheet = NULL, where = NULL, column = NULL, missing = NULL, header_row = NULL
) {
  force(data)
  files <- c("data")
  pairs <- c("where", "column", "missing")
  reply <- call_python("inspect", match.call(), environment(), files, pairs)
  as_inspection(reply)
}

read <- function(
  data, kind = NULL, sheet = NULL, where = NULL, column = NULL, missing = NULL,
  header_row = NULL
) {
  force(data)
  files <- c("data")
  pairs <- c("where", "column", "missing")
  reply <- call_python("read", match.call(), environment(), files, pairs)
  reply$table
}
