"""The embedded engine: recalculates a workbook with formualizer, without an office program."""

from xlfuncs.hosts.embedded.engine import Computed, compute
from xlfuncs.hosts.embedded.findings import Finding, Problem

__all__ = ["Computed", "Finding", "Problem", "compute"]
