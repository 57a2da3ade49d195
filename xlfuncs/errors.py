"""The errors that xlfuncs raises on purpose. Each reads as a sentence for the user."""


class XlfuncsError(Exception):
    """Root of every error that the user can mend."""


class FileError(XlfuncsError):
    """A file cannot be read or written."""


class InputError(XlfuncsError, ValueError):
    """An argument is impossible. `row` counts from 0 in a table argument."""

    def __init__(self, argument: str, problem: str, row: int | None = None) -> None:
        super().__init__(argument, problem, row)
        self.argument = argument
        self.problem = problem
        self.row = row

    def __str__(self) -> str:
        place = "" if self.row is None else f"row {self.row + 1}: "
        return f"{self.argument}: {place}{self.problem}"
