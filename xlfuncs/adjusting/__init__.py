"""Adjusts the network in a file, and hands the results out as text, JSON and workbooks."""
