"""The command that hands results to other programs."""

from pathlib import Path

from xlfuncs.cli.options import chosen, order_option
from xlfuncs.errors import XlfuncsError
from xlfuncs.exporting.formats import exported
from xlfuncs.files.disk import free_name, write_file

_SEPARATORS = {";": ";", ",": ",", "tab": "\t"}


def export(source: Path, output: Path | None, separator: str, decimal: str, order: str) -> int:
    mark = _SEPARATORS[chosen("--separator", separator, _SEPARATORS) or ";"]
    if chosen("--decimal", decimal, (".", ",")) == mark:
        raise XlfuncsError("--separator and --decimal must differ")
    path = output or free_name(source.with_suffix(".csv"))
    result = exported(source, path.suffix.removeprefix("."), mark, decimal, order_option(order) is not False)
    write_file(path, result.content)
    print(*result.doubts, f"Wrote {path}: {result.what}.", sep="\n")
    return int(bool(result.doubts))
