% Written by generate.py from the Python declarations. Do not edit.
\name{reproduce}
\alias{reproduce}
\title{Do we get the papers' numbers?}
\description{
Do we get the papers' numbers?

\verb{paper} is \verb{bradford}, \verb{mertz-myers}, \verb{de-barros-toresen} or \verb{shelton}; all four by
default. The \verb{comparison} table has every published figure beside ours, with its \verb{kind}.
Only those of the kind \verb{independent} are counted in the answer.
}
\usage{
reproduce(
  paper = NULL, seed = 0, workers = NULL, scheduler = NULL, title = NULL, label = NULL
)
}
\arguments{
  \item{paper}{One of bradford, mertz-myers, de-barros-toresen, shelton; all by default. One of "bradford", "mertz-myers", "de-barros-toresen", "shelton".}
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
