% Written by generate.py from the Python declarations. Do not edit.
\name{fit_variability}
\alias{fit_variability}
\title{How does the variance of mortality follow its mean?}
\description{
How does the variance of mortality follow its mean?

\verb{data} has a row for each population and stage: mean daily \verb{mortality}, its \verb{variance}
between years (or \verb{sd} or \verb{cv}), and optionally the number of \verb{years}, the \verb{stage},
the \verb{species} and the \verb{habitat}. Without it, Bradford's (1992) appendix is used.

To carry the fit into \verb{predictability}, pass the result as its \verb{variability}.
}
\usage{
fit_variability(
  data = NULL, sheet = NULL, where = NULL, column = NULL, missing = NULL,
  header_row = NULL, title = NULL, label = NULL
)
}
\arguments{
  \item{data}{Columns mortality (per day) and variance; also years, stage and species if known. Bradford's appendix by default. A data frame, a matrix of age by year, or a path.}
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
