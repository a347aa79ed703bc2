% Written by generate.py from the Python declarations. Do not edit.
\name{compare_stages}
\alias{compare_stages}
\title{How well do my surveys predict recruitment?}
\description{
How well do my surveys predict recruitment?

\verb{data} has a row for each year class, a column of \verb{recruits} and a column for each survey.
\verb{index} names the surveys, youngest stage first; by default they are all the other numeric
columns. A column such as \verb{larvae_se} or \verb{larvae_cv} is taken as that survey's error.

\verb{data} may instead hold surveys by year and age, with \verb{recruits} as \verb{"IBTS age 3"}; or
hold only the recruitment, with the surveys in \verb{tuning}. Cohorts are then aligned by
\verb{recruit_age}, and the indices are those up to that age, or of the \verb{ages} given.

\verb{logged} names columns that already hold natural logs. \verb{tried} is the number of indices
examined in all, if that is more than are given here.
}
\usage{
compare_stages(
  data, recruits = NULL, index = NULL, logged = NULL, tuning = NULL, recruit_age = NULL,
  ages = NULL, tried = NULL, sheet = NULL, where = NULL, column = NULL, missing = NULL,
  header_row = NULL, title = NULL, label = NULL
)
}
\arguments{
  \item{data}{Recruits and indices, or surveys by age. A data frame, a matrix of age by year, or a path.}
  \item{recruits}{The column of recruits, or a survey and age.}
  \item{index}{An index, youngest stage first; all by default. May be a vector.}
  \item{logged}{A column that holds logs. May be a vector.}
  \item{tuning}{Surveys in a file of their own, such as a tuning file. A data frame, a matrix of age by year, or a path.}
  \item{recruit_age}{The age at recruitment, if the file does not state it.}
  \item{ages}{The survey ages to use; by default up to recruitment. A range, as \code{1:8}.}
  \item{tried}{How many indices you have tried in all, these included.}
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
