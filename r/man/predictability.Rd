% Written by generate.py from the Python declarations. Do not edit.
\name{predictability}
\alias{predictability}
\title{How well could each stage predict recruitment?}
\description{
How well could each stage predict recruitment?

Give a \verb{species} (cod, herring, anchovy or plaice), or a \verb{life_table} with a row for each
\verb{stage} in order, its daily \verb{mortality} and its \verb{days}. It may add the \verb{variance},
\verb{sd} or \verb{cv} of daily mortality, and each stage's \verb{link} to the one before.

\verb{variance} is the rule for the variance of mortality, and overrides the table's own:
\verb{mertz-myers} (the default, a CV of \verb{mortality_cv}), \verb{bradford}, or \verb{fitted} (to his
appendix, or to \verb{variability}: a table or a result of \verb{fit_variability}).
\verb{measurement_error} is the sd of the log abundances, \verb{samples} of them, from which those
variances were estimated.

\verb{linked} correlates neighbouring stages, and \verb{link} sets how much. \verb{density_dependence}
(0 to 1) acts in the last stage. \verb{survey_cv} is the error of the survey in mind, and
\verb{years} its length. \verb{proxy} maps a stage to the correlation of an environmental variable
with its mortality. \verb{early_stage} is the one whose length is varied.
}
\usage{
predictability(
  life_table = NULL, species = NULL, variance = NULL, mortality_cv = NULL,
  measurement_error = NULL, samples = NULL, variability = NULL, egg_variance = NULL,
  linked = FALSE, link = NULL, density_dependence = 0.0, survey_cv = 0.0, years = 10,
  proxy = NULL, early_stage = NULL, sheet = NULL, where = NULL, column = NULL,
  missing = NULL, header_row = NULL, seed = 0, resamples = 1000, workers = NULL,
  scheduler = NULL, title = NULL, label = NULL
)
}
\arguments{
  \item{life_table}{A row for each stage: stage, mortality (per day), days. A data frame, a matrix of age by year, or a path.}
  \item{species}{One of Bradford's life tables. One of "cod", "herring", "anchovy", "plaice".}
  \item{variance}{The rule for the variance of mortality; mertz-myers, unless the table has its own. One of "mertz-myers", "bradford", "fitted".}
  \item{mortality_cv}{The CV of the mertz-myers rule; 0.2 by default.}
  \item{measurement_error}{Correct the variances for this SD of log abundance.}
  \item{samples}{Abundances behind each mortality estimate; 2 by default.}
  \item{variability}{Fit the rule to this table of means and variances. A data frame, a matrix of age by year, or a path.}
  \item{egg_variance}{Variance of log egg production.}
  \item{linked}{Correlate neighbouring stages' mortality.}
  \item{link}{The correlations between stages, as in 0.25,0.5,0; or one for all. May be a vector.}
  \item{density_dependence}{The strength of density dependence in the last stage, from 0 to 1.}
  \item{survey_cv}{The CV of a survey's index.}
  \item{years}{Years of surveys.}
  \item{proxy}{A proxy's correlation with a stage's mortality. A named vector or list, as \code{c(name = value)}.}
  \item{early_stage}{The stage whose length is varied.}
  \item{sheet}{The sheet of a workbook.}
  \item{where}{Keep only rows with this value. A named vector or list, as \code{c(name = value)}.}
  \item{column}{Name a column's part, as in year=Aar. A named vector or list, as \code{c(name = value)}.}
  \item{missing}{A code for missing, as in -99.9, or age=99 for one column. none: doubted values are real. May be a vector.}
  \item{header_row}{The row that holds the column names; 0 if there is none.}
  \item{seed}{Seed of the random numbers.}
  \item{resamples}{Simulated series.}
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
