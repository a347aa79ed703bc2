% Written by generate.py from the Python declarations. Do not edit.
\name{survival_drivers}
\alias{survival_drivers}
\title{Does anything in the environment drive juvenile survival?}
\description{
Search the environment for a driver of juvenile survival, and allow for the search.

\verb{data} holds survey indices by year and age. A covariate acts on survival from one year's
surveys to the next's, at all ages between \verb{from_age} and \verb{to_age}; or, \verb{by_year_class},
on a year class over that whole span. The search is that of \verb{recruitment_drivers}.
}
\usage{
survival_drivers(
  data, covariates = NULL, effect = NULL, lag = NULL, months = NULL, since = NULL,
  window = NULL, hindcast = TRUE, survey = NULL, ages = NULL, from_age = NULL,
  to_age = NULL, by_year_class = FALSE, timing = NULL, hatch = NULL, unweighted = FALSE,
  abundance = NULL, sheet = NULL, where = NULL, column = NULL, missing = NULL,
  header_row = NULL, covariates_sheet = NULL, resamples = 1999, seed = 0,
  workers = NULL, title = NULL, label = NULL
)
}
\arguments{
  \item{data}{Survey indices by year and age, or a tuning file. A data frame, a matrix of age by year, or a path.}
  \item{covariates}{One or more files of covariates, by year or month. A data frame, a matrix of age by year, or a path. May be a vector.}
  \item{effect}{A column, ratio (capelin/cod), product or log; every column by default. May be a vector.}
  \item{lag}{Years by which a covariate comes first, as in 1 or 0-2; negative if later. May be a vector.}
  \item{months}{Try only this season of monthly covariates, as in 6-8 or 12-3. May be a vector.}
  \item{since}{Use only this year and later ones, to retest a published relation.}
  \item{window}{Try every season of this many months; 1, 3, 6 and 12 by default. May be a vector.}
  \item{hindcast}{Repeat the search in past years, and score its forecasts.}
  \item{survey}{Use only this survey or fleet. May be a vector.}
  \item{ages}{The age groups to use. A range, as \code{1:8}.}
  \item{from_age}{Survival runs from here; the youngest age by default.}
  \item{to_age}{Survival runs to here; three years on by default.}
  \item{by_year_class}{A covariate acts on a year class throughout, and not on all ages in a year.}
  \item{timing}{The fraction of a year to add to ages.}
  \item{hatch}{The day of hatching, to get ages from dates.}
  \item{unweighted}{Ignore any quality, cv, se or variance column.}
  \item{abundance}{The column of abundance.}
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
