"""Which elements and attributes the format has."""

from xlfuncs.network.model import Kind

CC = 0.324  # Seconds.

TAGS = {
    "direction": Kind.DIRECTION,
    "angle": Kind.ANGLE,
    "azimuth": Kind.AZIMUTH,
    "z-angle": Kind.ZENITH,
    "distance": Kind.DISTANCE,
    "s-distance": Kind.SLOPE,
}
DEFAULTS = {
    Kind.DIRECTION: "direction-stdev",
    Kind.ANGLE: "angle-stdev",
    Kind.AZIMUTH: "azimuth-stdev",
    Kind.ZENITH: "zenith-angle-stdev",
    Kind.DISTANCE: "distance-stdev",
    Kind.SLOPE: "distance-stdev",
}
CHILDREN = {
    "": {"gama-local", "gama-xml"},
    "gama-local": {"network"},
    "gama-xml": {"network"},
    "network": {"description", "parameters", "points-observations"},
    "points-observations": {"point", "obs", "height-differences", "coordinates", "vectors"},
    "obs": {*TAGS, "dh", "cov-mat"},
    "height-differences": {"dh", "cov-mat"},
    "coordinates": {"point", "cov-mat"},
    "vectors": {"vec", "cov-mat"},
}
_SIGHTING = {"to", "val", "stdev", "from_dh", "to_dh", "extern"}
# A misspelt attribute would otherwise fall back on a default in silence.
ATTRIBUTES = {
    **{tag: {"from", *_SIGHTING} for tag in TAGS},
    "direction": _SIGHTING,
    "angle": {"from", "bs", "fs", "val", "stdev", "from_dh", "bs_dh", "fs_dh", "extern"},
    "network": {"axes-xy", "angles", "epoch"},
    "parameters": {"sigma-apr", "conf-pr", "tol-abs", "sigma-act", "latitude", "ellipsoid"}
    | {"algorithm", "language", "encoding", "angular", "angles", "cov-band", "update-constrained-coordinates"},
    "points-observations": set(DEFAULTS.values()),
    "point": {"id", "x", "y", "z", "fix", "adj"},
    "obs": {"from", "orientation", "from_dh"},
    "dh": {"from", "to", "val", "stdev", "dist", "extern"},
    "vec": {"from", "to", "dx", "dy", "dz", "from_dh", "to_dh", "extern"},
    "cov-mat": {"dim", "band"},
}
