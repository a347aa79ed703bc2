% Written by generate.py from the Python declarations. Do not edit.
\name{inspect}
\alias{inspect}
\title{How are my data read?}
\description{
How is my file read, and which command fits it?

Every column is read, and what is wrong is collected in \verb{problems} and not raised. The result
also has \verb{input}, \verb{kind}, \verb{columns}, \verb{fleets} and \verb{commands}, and prints as text.
}
\usage{
inspect(
  data, sheet = NULL, where = NULL, column = NULL, missing = NULL, header_row = NULL
)
}
\arguments{
  \item{data}{The data to read. A data frame, a matrix of age by year, or a path.}
  \item{sheet}{The sheet of a workbook.}
  \item{where}{Keep only rows with this value. A named vector or list, as \code{c(name = value)}.}
  \item{column}{Name a column's part, as in year=Aar. A named vector or list, as \code{c(name = value)}.}
  \item{missing}{A code for missing, as in -99.9, or age=99 for one column. none: doubted values are real. May be a vector.}
  \item{header_row}{The row that holds the column names; 0 if there is none.}
}
\value{
A list of the columns, the problems and the commands that fit.
}
\seealso{
\link{yearclass-package}
}
