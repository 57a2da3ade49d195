"""A drawing for CAD, in metres: CAD's x is east."""

import io
import math
import re
import statistics

from ezdxf.enums import InsertUnits
from ezdxf.filemanagement import new

from xlfuncs.report.document import Sketch
from xlfuncs.report.drawing import round_down

_LAYERS = {"POINTS": 7, "GIVEN": 1, "LABELS": 7, "TRAVERSE": 5, "ELLIPSES": 3}
_CROSS = 3


def dxf_bytes(sketch: Sketch) -> bytes:
    document = new("R2010", units=InsertUnits.Meters)
    space, marks = document.modelspace(), sketch.marks
    for name, colour in _LAYERS.items():
        document.layers.add(name, color=colour)
    ys, xs = zip(*(mark.place for mark in marks.values()), strict=True)
    extent = max(max(ys) - min(ys), max(xs) - min(xs), 10)
    lettering = round_down(extent / (30 * math.sqrt(len(marks)) + 20))
    document.header["$PDMODE"], document.header["$PDSIZE"] = _CROSS, lettering / 2
    document.set_modelspace_vport(1.2 * extent, ((min(ys) + max(ys)) / 2, (min(xs) + max(xs)) / 2))
    for name, (y, x), given, *_ in marks.values():
        space.add_point((y, x, marks[name].height or 0), dxfattribs={"layer": "GIVEN" if given else "POINTS"})
        space.add_text(
            _literal(name),
            height=lettering,
            dxfattribs={"layer": "LABELS", "insert": (y + lettering / 2, x + lettering / 2)},
        )
    for start, end in sketch.sides:
        space.add_line(marks[start].place, marks[end].place, dxfattribs={"layer": "TRAVERSE"})
    if ellipses := [(mark.place, *mark.ellipse) for mark in marks.values() if mark.ellipse]:
        factor = round_down(4 * lettering / statistics.median(major for _, major, _, _ in ellipses))
        for place, major, minor, bearing in ellipses:
            axis = factor * major * math.sin(math.radians(bearing)), factor * major * math.cos(math.radians(bearing))
            space.add_ellipse(place, axis, min(max(minor / major, 1e-3), 1), dxfattribs={"layer": "ELLIPSES"})
        legend = {"layer": "ELLIPSES", "insert": (min(ys), min(xs) - 8 * lettering)}
        space.add_text(f"Error ellipses {factor:.10g} : 1", height=lettering, dxfattribs=legend)
    stream = io.StringIO()
    document.write(stream)
    return document.encode(stream.getvalue())


def _literal(text: str) -> str:
    r"""A one-line TEXT knows no {\P, but it reads %%d, ^J and \U+0041 as codes.

    >>> _literal(r"{\P 50%%d ^J")
    '{\\P 50%%%%%%d ^ J'
    """
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    percents = re.sub("%{2,}", lambda run: "%%%" * len(run[0]), printable.replace("^", "^ "))
    return re.sub(r"\\(?=[UuMm]\+)", r"\\U+005C", percents)
