# The package against the yearclass command, on simulated data whose truth is known.
library(yearclass)

condition_of <- function(code) tryCatch(code, condition = identity)

kept <- options(yearclass.command = "no-such-command")
stopifnot(grepl("pip install", conditionMessage(condition_of(fit_variability()))))
options(kept)

if (inherits(condition_of(yearclass_command()), "error")) {
  message("The yearclass command is not installed, so the rest is skipped.")
  quit()
}

# A data frame gives R's own correlation, to the last digits.
set.seed(1)
strength <- rnorm(30)
classes <- data.frame(
  year_class = 1991:2020,
  recruits = exp(strength),
  larvae = exp(strength + rnorm(30, sd = 0.5))
)
names(classes)[3] <- "l\u00e6rv\u00e6, \"May\""
stages <- compare_stages(classes, title = "Bod\u00f8")
stopifnot(
  all.equal(stages$tables$correlations$r, cor(log(classes[[3]]), strength), tolerance = 1e-12),
  identical(stages$tables$correlations$index, names(classes)[3]),
  identical(stages$settings$title, "Bod\u00f8"),
  identical(stages$inputs[[1]]$name, "classes.csv"),
  is.data.frame(stages$checks),
  any(grepl(substr(stages$headline, 1, 4), capture.output(print(stages)), fixed = TRUE)),
  length(capture.output(summary(stages))) > length(capture.output(print(stages)))
)

# A matrix either way round, and a list of surveys, hold the same numbers.
numbers <- outer(1:4, 1:20, function(age, year) exp(8 - age / 2 + strength[year - age + 5]))
numbers <- numbers * exp(rnorm(80, sd = 0.2))
dimnames(numbers) <- list(age = 1:4, year = 2001:2020)
surveys <- list(autumn = structure(t(numbers), time = c(0.7, 0.8)))
for (form in list(numbers, t(numbers), surveys)) {
  tidy <- read(form)
  at <- cbind(as.character(tidy$age), as.character(tidy$year))
  stopifnot(nrow(tidy) == 80, all.equal(tidy$abundance, numbers[at]))
}
stopifnot(all(tidy$timing == 0.75), nrow(inspect(numbers)$columns) > 0)

# A range of ages, and the curve that the sizes were made from.
sizes <- expand.grid(age = 1:9, year = 2001:2020)
sizes$length <- 100 * (1 - exp(-0.2 * sizes$age)) + rnorm(180, sd = 0.1)
growth <- suppressWarnings(fit_growth(sizes, ages = 1:8, resamples = 19))
curve <- growth$tables$parameters
stopifnot(max(growth$tables$cells$age) == 8, abs(curve$estimate[curve$term == "k"] - 0.2) < 0.005)

# Errors name the argument, and serious checks are warnings.
error <- condition_of(fit_growth(sizes, first_age = 0))
stopifnot(inherits(error, "yearclass_input_error"), grepl("`first_age` is 0", error$message))
stopifnot(inherits(condition_of(read(unname(numbers))), "yearclass_input_error"))
one_year <- data.frame(year_class = 1:12, recruits = c(rlnorm(11), 1e5), eggs = c(rlnorm(11), 1e5))
stopifnot(inherits(condition_of(compare_stages(one_year)), "yearclass_warning"))

# A result is drawn, saved, loaded and followed by its power analysis.
pdf(NULL)
stopifnot(length(plot(stages)) > 0)
folder <- tempfile()
options(browser = function(url) opened <<- url)
report <- open_report(stages, folder)
stopifnot(file.exists(opened), identical(load(folder)$tables, stages$tables))
power <- suppressWarnings(stages_power(stages, effect_size = 0.5, years = 30, replicates = 20))
stopifnot(nrow(power$tables$power) == 1)

# Base R's load() still works.
save(strength, file = image <- tempfile(fileext = ".RData"))
rm(strength)
load(image)
stopifnot(length(strength) == 30)
