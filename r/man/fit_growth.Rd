% Written by generate.py from the Python declarations. Do not edit.
\name{fit_growth}
\alias{fit_growth}
\title{Do prey, density or temperature drive growth?}
\description{
Fit size at age, with an asymptote that follows each \verb{effect}, and test each one.

\verb{data} has mean size by year and age, with or without the numbers aged, or a row a fish.
\verb{covariates} has a row a year. An effect is one of its columns, a ratio (\verb{capelin/cod}), a
product or a log; positive means faster growth. It acts from \verb{first_age}, \verb{lag} years
later. \verb{cube_root} fits weights, and \verb{fill="linear"} bridges gaps in the covariates.
Without effects, the plain von Bertalanffy curve is fitted.

\verb{size} names the column of sizes, and \verb{ages} (as \verb{"1-8"}) those to use. Each test has
\verb{resamples} replacement series. The answer is by generalised least squares (\verb{"gls"}), unless
\verb{method} is \verb{"least-squares"}. \verb{as_published} also shuffles years, as the paper does,
which rejects too often.
}
\usage{
fit_growth(
  data, covariates = NULL, effect = NULL, months = NULL, size = NULL, cube_root = FALSE,
  ages = NULL, lag = 0, first_age = 3, fill = NULL, method = NULL, as_published = FALSE,
  sheet = NULL, covariates_sheet = NULL, where = NULL, column = NULL, missing = NULL,
  header_row = NULL, resamples = 1999, seed = 0, workers = NULL, scheduler = NULL,
  title = NULL, label = NULL
)
}
\arguments{
  \item{data}{Mean size by year and age, or a row a fish. A data frame, a matrix of age by year, or a path.}
  \item{covariates}{Prey, density or temperature, by year or month. A data frame, a matrix of age by year, or a path.}
  \item{effect}{A column, ratio (capelin/cod), product or log. May be a vector.}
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
