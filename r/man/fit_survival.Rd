% Written by generate.py from the Python declarations. Do not edit.
\name{fit_survival}
\alias{fit_survival}
\title{Does juvenile survival differ between year classes?}
\description{
Does juvenile survival differ between year classes?

\verb{data} holds abundance by year class and age, by year and age, or by survey date (ages then
run from \verb{hatch}, as \verb{"04-01"}), or is a Lowestoft tuning file. \verb{timing} is added to whole
ages. Any \verb{cv}, \verb{se} or \verb{variance} column is taken as error.

Where surveys repeat by age over the years, the cohort model gives the answer and the table
\verb{relative_survival}, from \verb{from_age} (the youngest age) to \verb{to_age} (three years on).
Otherwise de Barros & Toresen's mortality curve does, by default to age 3. Its \verb{models},
\verb{tests} and \verb{survival} tables are given in both cases, and it predicts each cohort from its
\verb{first_surveys}.

\verb{group} is \verb{\{"high": [1983, 1989]\}} or \verb{["high=1983,1989-1992"]}; a name such as
\verb{two:high} puts the group in one of several groupings.
}
\usage{
fit_survival(
  data, abundance = NULL, survey = NULL, ages = NULL, timing = NULL, hatch = NULL,
  same_catchability = FALSE, unweighted = FALSE, group = NULL, from_age = NULL,
  to_age = NULL, first_surveys = 2, as_published = FALSE, sheet = NULL, where = NULL,
  column = NULL, missing = NULL, header_row = NULL, seed = 0, resamples = 999,
  workers = NULL, scheduler = NULL, title = NULL, label = NULL
)
}
\arguments{
  \item{data}{Abundance by cohort or year and age, or a tuning file. A data frame, a matrix of age by year, or a path.}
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
  \item{first_surveys}{Predict each cohort from this many of its first surveys.}
  \item{as_published}{Follow the paper's procedure exactly.}
  \item{sheet}{The sheet of a workbook.}
  \item{where}{Keep only rows with this value. A named vector or list, as \code{c(name = value)}.}
  \item{column}{Name a column's part, as in year=Aar. A named vector or list, as \code{c(name = value)}.}
  \item{missing}{A code for missing, as in -99.9, or age=99 for one column. none: doubted values are real. May be a vector.}
  \item{header_row}{The row that holds the column names; 0 if there is none.}
  \item{seed}{Seed of the random numbers.}
  \item{resamples}{Resamples for each test.}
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
