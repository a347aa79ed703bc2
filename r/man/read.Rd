% Written by generate.py from the Python declarations. Do not edit.
\name{read}
\alias{read}
\title{Read a file into its tidy table}
\description{
A file of any supported format as a tidy table, which the analyses also take.

\verb{kind} is \verb{abundance} (by survey, year and age), \verb{sizes} (means by year and age),
\verb{recruits} (by year class), \verb{covariates} (by year and month), or \verb{table} for the file's
own columns. By default it is the first of those that fits. A Lowestoft matrix, which does not
say what it holds, is then a \verb{table}, and so is recruitment that has indices beside it.

\verb{attrs["kind"]} is the kind, and \verb{attrs["notes"]} says what was assumed or left out.
}
\usage{
read(
  data, kind = NULL, sheet = NULL, where = NULL, column = NULL, missing = NULL,
  header_row = NULL
)
}
\arguments{
  \item{data}{The data to read. A data frame, a matrix of age by year, or a path.}
  \item{kind}{The kind of table, if the data hold several.}
  \item{sheet}{The sheet of a workbook.}
  \item{where}{Keep only rows with this value. A named vector or list, as \code{c(name = value)}.}
  \item{column}{Name a column's part, as in year=Aar. A named vector or list, as \code{c(name = value)}.}
  \item{missing}{A code for missing, as in -99.9, or age=99 for one column. none: doubted values are real. May be a vector.}
  \item{header_row}{The row that holds the column names; 0 if there is none.}
}
\value{
A data frame.
}
\seealso{
\link{yearclass-package}
}
