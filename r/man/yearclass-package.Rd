\name{yearclass-package}
\alias{yearclass-package}
\alias{yearclass}
\alias{yearclass_command}
\title{What Fisheries Surveys Can and Cannot Show}
\description{
Each function hands its data to the \code{yearclass} command, which does the statistics, and returns
a \link[=yearclass_result]{result}. Start with \code{\link{inspect}}, which shows how your data are
read.
}
\usage{
yearclass_command()
}
\value{
\code{yearclass_command} gives the path of the command in use.
}
\section{Data}{
Give a data frame, the path of a file, or a matrix with years as the names of one side and ages as
those of the other. Several surveys may be a named list of matrices, each with its start and end as
fractions of a year in the attribute \code{"time"}, as SAM keeps them.
}
\section{Errors and warnings}{
Input that cannot be used raises an error of class \code{yearclass_input_error}, and an analysis that
cannot be completed one of class \code{yearclass_analysis_error}. A check that could change the
answer raises a warning of class \code{yearclass_warning}.
}
\section{Installing the command}{
With Python 3.11 or later, run \code{pip install .} in a copy of yearclass. The command is looked for
on the \env{PATH}, in \file{.venv} under the working folder, and in \file{~/.local/bin}. To name
another, set the option \code{yearclass.command} or the variable \env{YEARCLASS_COMMAND}.
}
