% Written by generate.py from the Python declarations. Do not edit.
\name{survival_power}
\alias{survival_power}
\title{How large a difference in survival could I detect?}
\description{
The power of \verb{fit_survival}'s test between two groups of cohorts.

That is the cohort model's test where surveys repeat by age over the years, and otherwise the
mortality curve's.

Give a result of \verb{fit_survival}, or its arguments. Without data, give \verb{ages} and
\verb{parameter} (m0, mr and shape), which default to de Barros & Toresen's herring.

\verb{effect_size} is the difference in total mortality, which is the log of the ratio of survival.
It, \verb{cohorts}, \verb{surveys} (of each cohort), \verb{survey_cv} and \verb{alpha} each take one value
or a grid, whose first is the design as it stands. \verb{noise} sets the \verb{cohort} SD of total
mortality within a group, and the share of error variance common to a \verb{cruise}. \verb{cost}
prices a cohort and a survey, or a false-alarm and a miss.
}
\usage{
survival_power(
  data = NULL, effect_size = NULL, cohorts = NULL, surveys = NULL, survey_cv = NULL,
  alpha = 0.05, target = 0.8, cost = NULL, noise = NULL, parameter = NULL,
  abundance = NULL, survey = NULL, ages = NULL, timing = NULL, hatch = NULL,
  same_catchability = FALSE, unweighted = FALSE, group = NULL, from_age = NULL,
  to_age = NULL, sheet = NULL, where = NULL, column = NULL, missing = NULL,
  header_row = NULL, replicates = 1000, resamples = 199, seed = 0, workers = NULL,
  scheduler = NULL, title = NULL, label = NULL
)
}
\arguments{
  \item{data}{Abundance, as for survival. A data frame, a matrix of age by year, or a path.}
  \item{effect_size}{Difference in total mortality: ln of the survival ratio. Or: fitted. May be a vector.}
  \item{cohorts}{Cohorts. The first is the design as it stands. May be a vector.}
  \item{surveys}{Surveys of each cohort. May be a vector.}
  \item{survey_cv}{The CV of one abundance estimate. May be a vector.}
  \item{alpha}{The test's level. May be a vector.}
  \item{target}{The power to aim for.}
  \item{cost}{The cost of a cohort, survey, false-alarm or miss. A named vector or list, as \code{c(name = value)}.}
  \item{noise}{cohort: SD of total mortality in a group. cruise: the shared part of the error. A named vector or list, as \code{c(name = value)}.}
  \item{parameter}{m0, mr or shape. A named vector or list, as \code{c(name = value)}.}
  \item{abundance}{The column of abundance.}
  \item{survey}{Use only this survey or fleet. May be a vector.}
  \item{ages}{The age groups to use. A range, as \code{1:8}.}
  \item{timing}{The fraction of a year to add to ages.}
  \item{hatch}{The day of hatching, to get ages from dates.}
  \item{same_catchability}{All surveys measure on one scale.}
  \item{unweighted}{Ignore any quality, cv, se or variance column.}
  \item{group}{A group of cohorts to compare, as in high=1983,1989-1992. For several groupings, put the grouping and a colon before the name. A named vector or list, as \code{c(name = value)}.}
  \item{from_age}{Survival runs from here; the youngest age by default.}
  \item{to_age}{Survival runs to here; by default 3 years on (the mortality curve: age 3).}
  \item{sheet}{The sheet of a workbook.}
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
