% Written by generate.py from the Python declarations. Do not edit.
\name{growth_power}
\alias{growth_power}
\title{How large an effect on growth could I detect?}
\description{
The power of \verb{fit_growth}'s test of each effect (or of those in \verb{test}).

Give a result of \verb{fit_growth}, or its arguments. Without data, give \verb{parameter} (linf, k,
a and any effect), \verb{covariate} (mean, SD and autocorrelation by name), \verb{ages}, \verb{years}
and \verb{aged}.

\verb{effect_size} (percent of the asymptote per standard deviation), \verb{years}, \verb{aged},
\verb{covariate_cv} and \verb{alpha} each take one value or a grid, whose first is the design as it
stands. \verb{noise} sets the fish, cell, year, cohort, growth or drift noise, and \verb{match_rss}
solves for the cell noise.
\verb{cost} prices a year, fish and covariate, or a false-alarm and a miss.
}
\usage{
growth_power(
  data = NULL, covariates = NULL, effect = NULL, test = NULL, effect_size = NULL,
  years = NULL, aged = NULL, covariate_cv = NULL, alpha = 0.05, target = 0.8,
  cost = NULL, noise = NULL, match_rss = NULL, parameter = NULL, covariate = NULL,
  months = NULL, size = NULL, cube_root = FALSE, ages = NULL, lag = 0, first_age = 3,
  fill = NULL, method = NULL, as_published = FALSE, sheet = NULL,
  covariates_sheet = NULL, where = NULL, column = NULL, missing = NULL,
  header_row = NULL, replicates = 1000, resamples = 199, seed = 0, workers = NULL,
  scheduler = NULL, title = NULL, label = NULL
)
}
\arguments{
  \item{data}{Sizes, as for growth. A data frame, a matrix of age by year, or a path.}
  \item{covariates}{Prey, density or temperature, by year or month. A data frame, a matrix of age by year, or a path.}
  \item{effect}{A column, ratio (capelin/cod), product or log. May be a vector.}
  \item{test}{Study only this effect. May be a vector.}
  \item{effect_size}{Percent change of the asymptote per SD of the covariate. Or: fitted. May be a vector.}
  \item{years}{Years of data. The first value is the design as it stands. May be a vector.}
  \item{aged}{Fish aged per age and year, on average. May be a vector.}
  \item{covariate_cv}{Error added to every covariate, or NAME=CV. May be a vector.}
  \item{alpha}{The test's level. May be a vector.}
  \item{target}{The power to aim for.}
  \item{cost}{The cost of a year, fish, covariate, false-alarm or miss. A named vector or list, as \code{c(name = value)}.}
  \item{noise}{Set the noise by fish, cell, year, cohort, growth or drift; or its autocorrelation. A named vector or list, as \code{c(name = value)}.}
  \item{match_rss}{Solve for the added error that gives this mean residual sum of squares.}
  \item{parameter}{linf, k, a, or an effect as typed. A named vector or list, as \code{c(name = value)}.}
  \item{covariate}{A covariate's mean, SD and autocorrelation. A named vector or list, as \code{c(name = value)}.}
  \item{months}{The season of monthly covariates to average, as in 6-8 or 12-3.}
  \item{size}{The column of sizes.}
  \item{cube_root}{Sizes are weights: fit their cube root.}
  \item{ages}{The youngest and oldest age to use. A range, as \code{1:8}.}
  \item{lag}{Years from covariate to size: 0 for an autumn survey, 1 for a winter one.}
  \item{first_age}{The first age that the environment affects.}
  \item{fill}{Interpolate gaps in the covariates. One of "linear".}
  \item{method}{What answers: gls (the default) weighs the noise that years and cohorts share. One of "gls", "least-squares".}
  \item{as_published}{Follow the paper's procedure exactly.}
  \item{sheet}{The sheet of a workbook.}
  \item{covariates_sheet}{The covariates' sheet.}
  \item{where}{Keep only rows with this value. A named vector or list, as \code{c(name = value)}.}
  \item{column}{Name a column's part, as in year=Aar. A named vector or list, as \code{c(name = value)}.}
  \item{missing}{A code for missing, as in -99.9, or age=99 for one column. none: doubted values are real. May be a vector.}
  \item{header_row}{The row that holds the column names; 0 if there is none.}
  \item{replicates}{Simulated data sets for each design.}
  \item{resamples}{Resamples for each test.}
  \item{seed}{Seed of the random numbers.}
  \item{workers}{Cores to use; all by default.}
  \item{scheduler}{Run on this Dask scheduler.}
  \item{title}{The title of the report.}
  \item{label}{Words to show for a column, survey or file. A named vector or list, as \code{c(name = value)}.}
}
\value{
A \link[=yearclass_result]{result}.
}
\seealso{
\link{yearclass-package}
}
