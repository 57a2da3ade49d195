"""Drives a headless Calc. It runs in LibreOffice's Python, and takes one JSON command per line."""

import json
import sys
import time

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException


def connect(pipe):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
    for _ in range(600):
        try:
            context = resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
            return context.ServiceManager.createInstanceWithContext("com.sun.star.frame.Desktop", context)
        except NoConnectException:
            time.sleep(0.1)
    raise SystemExit("Calc did not start")


def carry_out(desktop, source, target, typed=(), repeats=1):
    document = desktop.loadComponentFromURL(
        source, "_blank", 0, (PropertyValue("Hidden", 0, True, 0), PropertyValue("MacroExecutionMode", 0, 3, 0))
    )
    for sheet, place, text in typed:
        cell = document.Sheets.getByName(sheet).getCellRangeByName(place)
        cell.setString(text) if isinstance(text, str) else cell.setValue(text)
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        document.calculateAll()
        seconds.append(time.perf_counter() - start)
    document.storeToURL(target, (PropertyValue(Name="FilterName", Value="Calc MS Excel 2007 XML"),))
    document.close(True)
    return seconds


if __name__ == "__main__":
    desktop = connect(sys.argv[1])
    for line in sys.stdin:
        print(json.dumps(carry_out(desktop, **json.loads(line))), flush=True)
    desktop.terminate()
