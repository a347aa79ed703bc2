"""The errors that yearclass raises on purpose. Each message names a cause and a remedy."""


class YearclassError(Exception):
    """Base of every error that yearclass raises on purpose.

    Messages are written with flags. A public function rewords its error to name arguments, and
    the command line prints the first wording, which stays in ``_for_shell``.
    """

    def __init__(self, *args: object) -> None:
        super().__init__(*args)
        self._for_shell = str(self)


class InputError(YearclassError, ValueError):
    """A file or option cannot be used as given. The command line exits with status 2."""


class AnalysisError(YearclassError, RuntimeError):
    """The input was sound, but the analysis could not be completed. Exit status 1."""
