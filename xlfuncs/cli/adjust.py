"""The command that adjusts a network."""

import sys
import time
from pathlib import Path

from xlfuncs.adjusting import outputs
from xlfuncs.adjusting.source import Source, open_network
from xlfuncs.cli.options import json_bytes, language_option
from xlfuncs.files.disk import write_files
from xlfuncs.network.results import Adjusted

_PATIENCE = 2  # Seconds before progress is shown.


def adjust(source: Path, output: Path | None, json_file: Path | None, report: Path | None, lang: str) -> int:
    language, start = language_option(lang), time.monotonic()

    def progress(step: str) -> None:
        if (elapsed := time.monotonic() - start) > _PATIENCE:
            print(f"{elapsed:4.0f} s  {step}", file=sys.stderr, flush=True)

    network = open_network(source)
    progress(f"read {len(network.network.observations):,} observations; Ctrl+C stops")
    adjusted = network.adjusted(progress)
    progress("writing")
    written = write_files(
        {
            json_file: lambda: json_bytes(outputs.as_json(network, adjusted)),
            report: lambda: _report(network, language),
            output: lambda: _workbook(network, adjusted, language),
        }
    )
    print(*outputs.summary(network, adjusted), *(f"Wrote {path}." for path in written), sep="\n")
    return int(adjusted.needs_attention)


def _workbook(network: Source, adjusted: Adjusted, language: str) -> bytes:
    from xlfuncs.adjusting.workbooks import workbook_bytes

    return workbook_bytes(network, adjusted, language)


def _report(network: Source, language: str) -> bytes:
    from xlfuncs.adjusting.workbooks import live_book
    from xlfuncs.report.binding import bound
    from xlfuncs.report.sections import sections_of

    return bound(sections_of(live_book(network, language)))
