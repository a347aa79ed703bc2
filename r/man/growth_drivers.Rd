% Written by generate.py from the Python declarations. Do not edit.
\name{growth_drivers}
\alias{growth_drivers}
\title{Does anything in the environment drive growth?}
\description{
Search the environment for a driver of growth, and allow for the search.

\verb{data} has mean size by year and age, or a row a fish. A covariate acts on each year's growth
from \verb{first_age}, \verb{lag} years later. The search is that of \verb{recruitment_drivers}.
}
\usage{
growth_drivers(
  data, covariates = NULL, effect = NULL, lag = NULL, months = NULL, since = NULL,
  window = NULL, hindcast = TRUE, ages = NULL, size = NULL, cube_root = FALSE,
  first_age = 3, sheet = NULL, where = NULL, column = NULL, missing = NULL,
  header_row = NULL, covariates_sheet = NULL, resamples = 1999, seed = 0,
  workers = NULL, title = NULL, label = NULL
)
}
\arguments{
  \item{data}{Mean size by year and age, or a row a fish. A data frame, a matrix of age by year, or a path.}
  \item{covariates}{One or more files of covariates, by year or month. A data frame, a matrix of age by year, or a path. May be a vector.}
  \item{effect}{A column, ratio (capelin/cod), product or log; every column by default. May be a vector.}
  \item{lag}{Years by which a covariate comes first, as in 1 or 0-2; negative if later. May be a vector.}
  \item{months}{Try only this season of monthly covariates, as in 6-8 or 12-3. May be a vector.}
  \item{since}{Use only this year and later ones, to retest a published relation.}
  \item{window}{Try every season of this many months; 1, 3, 6 and 12 by default. May be a vector.}
  \item{hindcast}{Repeat the search in past years, and score its forecasts.}
  \item{ages}{The youngest and oldest age to use. A range, as \code{1:8}.}
  \item{size}{The column of sizes.}
  \item{cube_root}{Sizes are weights: fit their cube root.}
  \item{first_age}{The first age that the environment affects.}
  \item{sheet}{The sheet of a workbook.}
  \item{where}{Keep only rows with this value. A named vector or list, as \code{c(name = value)}.}
  \item{column}{Name a column's part, as in year=Aar. A named vector or list, as \code{c(name = value)}.}
  \item{missing}{A code for missing, as in -99.9, or age=99 for one column. none: doubted values are real. May be a vector.}
  \item{header_row}{The row that holds the column names; 0 if there is none.}
  \item{covariates_sheet}{The covariates' sheet.}
  \item{resamples}{Null series, on each of which the search is repeated.}
  \item{seed}{Seed of the random numbers.}
  \item{workers}{Cores to use; all by default.}
  \item{title}{The title of the report.}
  \item{label}{Words to show for a column, survey or file. A named vector or list, as \code{c(name = value)}.}
}
\value{
A \link[=yearclass_result]{result}.
}
\seealso{
\link{yearclass-package}
}
