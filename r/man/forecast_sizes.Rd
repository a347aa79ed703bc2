% Written by generate.py from the Python declarations. Do not edit.
\name{forecast_sizes}
\alias{forecast_sizes}
\title{What will fish of each age weigh or measure in the next few years?}
\description{
Forecast mean weight or length at each age, \verb{ahead} years on, with 90\% intervals.

\verb{data} has mean size by year and age, with or without the numbers aged, or a row a fish.
\verb{size} names its column, and \verb{ages} (as \verb{"1-8"}) those to use. The table \verb{year_by_age}
can be pasted into an assessment. The forecasts are always tried on past years against the mean
of the last three; \verb{hindcast} adds the table of every such trial.

Each \verb{effect} is a column of \verb{covariates}, a ratio, a product or a log, and acts on growth
\verb{lag} years later. Its future values are forecast too, unless the file gives them.
}
\usage{
forecast_sizes(
  data, ahead = 3, hindcast = FALSE, ages = NULL, size = NULL, covariates = NULL,
  effect = NULL, lag = 0, months = NULL, sheet = NULL, covariates_sheet = NULL,
  where = NULL, column = NULL, missing = NULL, header_row = NULL, title = NULL,
  label = NULL
)
}
\arguments{
  \item{data}{Mean weight or length by year and age, or a row a fish. A data frame, a matrix of age by year, or a path.}
  \item{ahead}{How many years to forecast.}
  \item{hindcast}{Show each forecast of a past year, beside the mean of the three years before.}
  \item{ages}{The youngest and oldest age to use. A range, as \code{1:8}.}
  \item{size}{The column of sizes.}
  \item{covariates}{Prey, density or temperature, by year or month. A data frame, a matrix of age by year, or a path.}
  \item{effect}{A column, ratio (capelin/cod), product or log. May be a vector.}
  \item{lag}{Years from covariate to size: 0 for an autumn survey, 1 for a winter one.}
  \item{months}{The season of monthly covariates to average, as in 6-8 or 12-3.}
  \item{sheet}{The sheet of a workbook.}
  \item{covariates_sheet}{The covariates' sheet.}
  \item{where}{Keep only rows with this value. A named vector or list, as \code{c(name = value)}.}
  \item{column}{Name a column's part, as in year=Aar. A named vector or list, as \code{c(name = value)}.}
  \item{missing}{A code for missing, as in -99.9, or age=99 for one column. none: doubted values are real. May be a vector.}
  \item{header_row}{The row that holds the column names; 0 if there is none.}
  \item{title}{The title of the report.}
  \item{label}{Words to show for a column, survey or file. A named vector or list, as \code{c(name = value)}.}
}
\value{
A \link[=yearclass_result]{result}.
}
\seealso{
\link{yearclass-package}
}
