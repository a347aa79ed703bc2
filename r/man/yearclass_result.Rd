\name{yearclass_result}
\alias{yearclass_result}
\alias{print.yearclass_result}
\alias{summary.yearclass_result}
\alias{plot.yearclass_result}
\alias{save_result}
\alias{open_report}
\alias{load}
\title{Read, Draw and Save a Result}
\description{
\code{print} gives the answer and any serious warning, and \code{summary} the whole account.
\code{plot} draws the report's figures. \code{save_result} writes the report with every table as
CSV and every figure as SVG, \code{open_report} also opens it in the browser, and \code{load} reads
a saved result back.
}
\usage{
\method{print}{yearclass_result}(x, ...)
\method{summary}{yearclass_result}(object, ...)
\method{plot}{yearclass_result}(x, which = 1, ...)
save_result(result, directory)
open_report(result, directory = tempfile("report"))
load(directory, ...)
}
\arguments{
  \item{x, object, result}{The result of an analysis.}
  \item{which}{The figures to draw, by name or position, or \code{NULL} for all. The first is the
    one that shows the answer.}
  \item{directory}{A folder. An earlier result in it is replaced, and any other file is left alone.}
  \item{...}{For \code{load}: anything but a folder or a JSON file is passed on to
    \code{\link[base]{load}}, with these arguments. Otherwise unused.}
}
\value{
A result is a list of \code{headline}, \code{summary}, \code{tables} (data frames, among them
\code{findings}), \code{checks} (a data frame), \code{methods}, \code{settings}, \code{inputs},
\code{draws}, and for a study its \code{parts}.

\code{plot} returns the names of all the figures, and \code{save_result} and \code{open_report} the
report's path, invisibly.
}
\examples{
\dontrun{
result <- predictability(species = "cod")
result$tables$findings
plot(result)
open_report(result)
}
}
