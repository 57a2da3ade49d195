"""GNU Gama's results, read from its XML."""

import math
from xml.etree import ElementTree


def results_of(content):
    """The degrees of freedom, and by point its adjusted x, y, z and their sx, sy, sz in metres."""
    root = ElementTree.fromstring(content)
    matrix = root.find(".//{*}cov-mat")
    size, band = (int(matrix.findtext(f"{{*}}{name}")) for name in ("dim", "band"))
    values = [float(value.text) for value in matrix.iterfind("{*}flt")]
    points, row, position = {}, 0, 0
    for point in root.iterfind(".//{*}adjusted/{*}point"):
        own = points.setdefault(point.findtext("{*}id").strip(), {})
        for entry in point[1:]:
            axis = entry.tag[-1].lower()
            own |= {axis: float(entry.text), f"s{axis}": math.sqrt(abs(values[position])) / 1000}
            position += min(band + 1, size - row)
            row += 1
    return int(root.findtext(".//{*}degrees-of-freedom")), points


def differences(ours, content):
    """What lies outside 0.1 mm for coordinates, and 0.5 % + 0.01 mm for their errors."""
    dof, points = results_of(content)
    found = [("dof", ours["dof"], dof)] * (ours["dof"] != dof)
    for name, values in points.items():
        for key, value in values.items():
            own = ours["points"].get(name, {}).get(key)
            if own is None or abs(own - value) > (0.005 * value + 1e-5 if key[0] == "s" else 1e-4):
                found.append((name, key, own, value))
    return found
