% Written by generate.py from the Python declarations. Do not edit.
\name{forecast}
\alias{forecast}
\title{How large is the coming year class?}
\description{
How large is the coming year class?

\verb{data} has a row for each year class, or is an RCT3 file. \verb{recruits} and \verb{index} name
its columns, and \verb{logged} those that already hold logs. Each \verb{year_class} is forecast from
earlier ones only; by default, all those after the last recruitment are. \verb{method} is
\verb{default} or \verb{rct3}, and \verb{hindcast} scores both on the past.

With \verb{tuning}, surveys by year and age such as a Lowestoft tuning file, \verb{data} need hold
only the recruitment: by year class, or by year with \verb{recruit_age}. The indices are the
\verb{ages} given, or those up to \verb{recruit_age}. Without a recruitment series, \verb{recruits} names
a survey and age, as \verb{"IBTS age 3"}.

\verb{regression} to \verb{survey_weight} are RCT3's options, and do not affect the default method.
}
\usage{
forecast(
  data = NULL, recruits = NULL, index = NULL, year_class = NULL, method = "default",
  logged = NULL, hindcast = FALSE, tuning = NULL, recruit_age = NULL, ages = NULL,
  regression = "calibration", taper_power = 3.0, taper_years = 20, shrink = TRUE,
  min_se = 0.2, min_points = 3, survey_weight = NULL, sheet = NULL, where = NULL,
  column = NULL, missing = NULL, header_row = NULL, title = NULL, label = NULL
)
}
\arguments{
  \item{data}{Recruits and indices, or an RCT3 or tuning file. A data frame, a matrix of age by year, or a path.}
  \item{recruits}{The column of recruits, or a survey and age.}
  \item{index}{An index, youngest stage first; all by default. May be a vector.}
  \item{year_class}{What to forecast; by default all that have yet to recruit. May be a vector.}
  \item{method}{How to forecast. One of "default", "rct3".}
  \item{logged}{A column that holds logs. May be a vector.}
  \item{hindcast}{Score both methods on past year classes.}
  \item{tuning}{Surveys in a file of their own, such as a tuning file. A data frame, a matrix of age by year, or a path.}
  \item{recruit_age}{The age at recruitment, if the file does not state it.}
  \item{ages}{The survey ages to use; by default up to recruitment. A range, as \code{1:8}.}
  \item{regression}{Which way each survey is regressed. One of "calibration", "predictive".}
  \item{taper_power}{Power of the time taper.}
  \item{taper_years}{Range of the time taper.}
  \item{shrink}{Shrink towards the mean.}
  \item{min_se}{Least standard error of a survey.}
  \item{min_points}{Fewest pairs for a regression.}
  \item{survey_weight}{Multiply a survey's weight. A named vector or list, as \code{c(name = value)}.}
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
