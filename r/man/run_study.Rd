% Written by generate.py from the Python declarations. Do not edit.
\name{run_study}
\alias{run_study}
\title{Run a study file: any set of analyses for one stock, in one report}
\description{
Run every analysis in a study file, which is checked whole first.

The result's \verb{parts} holds each analysis by name. One that fails does not stop the others:
the \verb{analyses} table says which were \verb{completed}. \verb{seed} replaces the study's own.
}
\usage{
run_study(
  study, seed = NULL, workers = NULL, scheduler = NULL, title = NULL, label = NULL
)
}
\arguments{
  \item{study}{`yearclass demo` writes one to copy.}
  \item{seed}{A seed in place of the study's.}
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
