"""Reading a user's file, and writing one whole or not at all."""

import contextlib
import itertools
import os
import shutil
import uuid
from collections.abc import Callable, Mapping
from pathlib import Path

from xlfuncs.errors import FileError


def read_file(path: Path, limit: int) -> bytes:
    """The file's content, refused at once if it is larger than `limit` bytes."""
    try:
        if path.is_dir():
            raise FileError(f"{path}: is a folder, not a file")
        with path.open("rb") as file:
            content = b"" if os.fstat(file.fileno()).st_size > limit else file.read(limit + 1)
            too_large = len(content) > limit or (not content and file.read(1))
    except FileNotFoundError:
        raise FileError(f"{path}: no such file") from None
    except PermissionError:
        raise FileError(f"{path}: is locked by another program or may not be read; close it and try again") from None
    except OSError as error:
        raise FileError(f"{path}: cannot be read: {error.strerror}") from None
    if too_large:
        raise FileError(f"{path}: is larger than the limit of {limit // 1_000_000} MB")
    if not content:
        raise FileError(f"{path}: is empty")
    return content


def free_name(path: Path) -> Path:
    """`path` itself, or the first of name-2, name-3 … that does not exist."""
    numbered = (path.with_stem(f"{path.stem}-{number}") for number in itertools.count(2))
    return next(name for name in itertools.chain([path], numbered) if not name.exists())


def make_folder(path: Path) -> Path:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FileError(f"{path}: cannot be made a folder: {error.strerror}") from None
    return path


def write_files(makers: Mapping[Path | None, Callable[[], bytes]]) -> list[Path]:
    """Those outputs that have a path. All are made before the first is written."""
    contents = {path: make() for path, make in makers.items() if path}
    for path in contents:
        if not path.resolve().parent.is_dir():
            raise FileError(f"{path}: its folder does not exist")
    for path, content in contents.items():
        write_file(path, content)
    return list(contents)


def write_file(path: Path, content: bytes) -> None:
    """Replace `path` in one step, so that a failure leaves it as it was."""
    if path.is_dir():
        raise FileError(f"{path}: is a folder; give a file name")
    target = path.resolve()
    # Where the system does not enforce locks, the open spreadsheet would later save over our result.
    for lock in (f"~${target.name}", f".~lock.{target.name}#"):
        if os.path.lexists(target) and os.path.lexists(target.with_name(lock)):
            raise FileError(f"{path}: is open in a spreadsheet program; close it, or delete {lock} if it is not")
    partial = target.with_name(f".xlfuncs-{uuid.uuid4().hex[:8]}.tmp")
    try:
        partial.write_bytes(content)
        if target.exists():
            if not os.access(target, os.W_OK):
                raise PermissionError
            shutil.copymode(target, partial)
        partial.replace(target)
    except FileNotFoundError:
        raise FileError(f"{path}: its folder does not exist") from None
    except PermissionError:
        raise FileError(f"{path}: is open in another program or read-only; close it or choose another name") from None
    except OSError as error:
        raise FileError(f"{path}: cannot be written: {error.strerror}") from None
    finally:
        with contextlib.suppress(OSError):
            partial.unlink()
