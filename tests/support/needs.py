"""What some tests need from outside. They skip without it, except under CI, where they fail."""

import json
import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
_SHARED = ROOT.parent / "shared"


def _lacking(what):
    (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"needs {what}")


def shared(name):
    if not (_SHARED / name).exists():
        _lacking(f"the reference material in ../shared/{name}")
    return _SHARED / name


def program(name):
    return shutil.which(name) or _lacking(f"the program {name}")


def reference_cases(name):
    return json.loads(shared(f"cases/{name}.json").read_text(encoding="utf-8"))
