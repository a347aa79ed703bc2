% Written by generate.py from the Python declarations. Do not edit.
\name{fit_surveys}
\alias{fit_surveys}
\title{How good are my surveys, and how strong is each year class?}
\description{
How good are my surveys, and how strong is each year class?

\verb{data} holds indices by survey, year and age, long or wide, or is a Lowestoft tuning file. Any
\verb{cv}, \verb{se} or \verb{variance} column counts as part of the error. A year class's strength is
its abundance at \verb{recruit_age}, which is three years past the youngest age by default.

The \verb{errors}, \verb{year_classes} and \verb{consistency} tables hold the main results.
}
\usage{
fit_surveys(
  data, abundance = NULL, survey = NULL, ages = NULL, recruit_age = NULL,
  unweighted = FALSE, sheet = NULL, where = NULL, column = NULL, missing = NULL,
  header_row = NULL, title = NULL, label = NULL
)
}
\arguments{
  \item{data}{Survey indices by year and age, or a tuning file. A data frame, a matrix of age by year, or a path.}
  \item{abundance}{The column of abundance.}
  \item{survey}{Use only this survey or fleet. May be a vector.}
  \item{ages}{The age groups to use. A range, as \code{1:8}.}
  \item{recruit_age}{The age at which a year class's strength is judged; the youngest plus 3 by default.}
  \item{unweighted}{Ignore any cv, se or variance column.}
  \item{sheet}{The sheet of a workbook.}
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
