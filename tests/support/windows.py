"""Runs xlwings' real Windows call path on other systems, with stand-ins for pywin32 alone."""

import atexit
import ctypes
import datetime
import sys
import types
from unittest import mock

MISSING = -2147352572
"""What COM passes for an omitted argument."""

ERRORS = {"#DIV/0!": -2146826281, "#N/A": -2146826246, "#SPILL!": -2146826243}


def stand_in():
    if sys.platform == "win32":
        return
    import xlwings

    names = "pythoncom pywintypes win32api win32con win32gui win32process win32timezone win32com win32com.client"
    modules = {name: mock.MagicMock(name=name) for name in names.split()}
    modules["win32com"].client = modules["win32com.client"]
    modules["pythoncom"].__file__ = "pythoncom.dll"
    modules["pywintypes"].TimeType = datetime.datetime
    modules["pywintypes"].com_error = type("com_error", (Exception,), {})
    modules["xlwings.com_server"] = types.SimpleNamespace(loop=None)
    sys.modules.update(modules)
    with mock.patch.multiple(ctypes, create=True, oledll=mock.MagicMock(), windll=mock.MagicMock(), PyDLL=mock.Mock()):
        from xlwings import _xlwindows, udfs

    atexit.unregister(_xlwindows.cleanup)
    xlwings.engines.add(xlwings.Engine(impl=_xlwindows.engine))
    xlwings.engines.active = xlwings.engines["excel"]
    xlwings.func, xlwings.arg, xlwings.ret = udfs.xlfunc, udfs.xlarg, udfs.xlret


def as_com(value):
    """A value as COM delivers it: every number a float, every range a tuple of rows."""
    if isinstance(value, list):
        return tuple(as_com(part) for part in value)
    return float(value) if type(value) is int and value != MISSING and value not in ERRORS.values() else value


def excel(name, *arguments):
    """The rows that xlwings hands back to Excel for this call."""
    from xlwings import udfs

    import xlfuncs

    count = len(getattr(xlfuncs, name).__xlfunc__["args"])
    given = [*map(as_com, arguments), *[MISSING] * (count - len(arguments))]
    return udfs.call_udf("xlfuncs", name, tuple(given))
