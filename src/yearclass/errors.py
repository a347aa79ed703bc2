"""The errors that yearclass raises on purpose. Each message names a cause and a remedy."""


class YearclassError(Exception):
    """Base of every error that yearclass raises on purpose."""


class InputError(YearclassError, ValueError):
    """A file or option cannot be used as given. The command line exits with status 2."""


class AnalysisError(YearclassError, RuntimeError):
    """The input was sound, but the analysis could not be completed. Exit status 1."""
