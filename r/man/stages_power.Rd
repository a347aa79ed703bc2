% Written by generate.py from the Python declarations. Do not edit.
\name{stages_power}
\alias{stages_power}
\title{How many years would show what a survey predicts?}
\description{
The power of \verb{compare_stages}, and the years needed to tell R^2 from 0, 0.5 and 0.8.

Give a result of \verb{compare_stages}, or its arguments; or a \verb{species} or \verb{life_table} as for
\verb{predictability}; or neither, for one stage whose log abundance has \verb{sd} (1 by default).

\verb{effect_size} is the correlation of true log abundance with log recruitment. It, \verb{years},
\verb{survey_cv} and \verb{alpha} each take one value or a grid, whose first is the design as it
stands. \verb{autocorrelation} is that of both series. \verb{cost} prices a year and a survey, or a
false-alarm and a miss.
}
\usage{
stages_power(
  data = NULL, effect_size = NULL, years = NULL, survey_cv = NULL, alpha = 0.05,
  target = 0.8, cost = NULL, autocorrelation = NULL, sd = NULL, recruits = NULL,
  index = NULL, logged = NULL, tuning = NULL, recruit_age = NULL, ages = NULL,
  species = NULL, life_table = NULL, variance = NULL, linked = FALSE,
  density_dependence = 0.0, sheet = NULL, where = NULL, column = NULL, missing = NULL,
  header_row = NULL, replicates = 1000, seed = 0, workers = NULL, scheduler = NULL,
  title = NULL, label = NULL
)
}
\arguments{
  \item{data}{Recruits and indices, as for stages. A data frame, a matrix of age by year, or a path.}
  \item{effect_size}{Correlation of true log abundance with log recruitment. Or: fitted. May be a vector.}
  \item{years}{Years of data. The first value is the design as it stands. May be a vector.}
  \item{survey_cv}{The CV of the index. May be a vector.}
  \item{alpha}{The test's level. May be a vector.}
  \item{target}{The power to aim for.}
  \item{cost}{The cost of a year, survey, false-alarm or miss. A named vector or list, as \code{c(name = value)}.}
  \item{autocorrelation}{The correlation of both series from one year to the next.}
  \item{sd}{With no life table, the SD of log abundance.}
  \item{recruits}{The column of recruits, or a survey and age.}
  \item{index}{An index, youngest stage first; all by default. May be a vector.}
  \item{logged}{A column that holds logs. May be a vector.}
  \item{tuning}{Surveys in a file of their own, such as a tuning file. A data frame, a matrix of age by year, or a path.}
  \item{recruit_age}{The age at recruitment, if the file does not state it.}
  \item{ages}{The survey ages to use; by default up to recruitment. A range, as \code{1:8}.}
  \item{species}{One of Bradford's life tables. One of "cod", "herring", "anchovy", "plaice".}
  \item{life_table}{A life table, as for predictability. A data frame, a matrix of age by year, or a path.}
  \item{variance}{The rule for the variance of mortality; mertz-myers, unless the table has its own. One of "mertz-myers", "bradford", "fitted".}
  \item{linked}{Correlate neighbouring stages' mortality.}
  \item{density_dependence}{The strength of density dependence in the last stage, from 0 to 1.}
  \item{sheet}{The sheet of a workbook.}
  \item{where}{Keep only rows with this value. A named vector or list, as \code{c(name = value)}.}
  \item{column}{Name a column's part, as in year=Aar. A named vector or list, as \code{c(name = value)}.}
  \item{missing}{A code for missing, as in -99.9, or age=99 for one column. none: doubted values are real. May be a vector.}
  \item{header_row}{The row that holds the column names; 0 if there is none.}
  \item{replicates}{Simulated data sets for each design.}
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
