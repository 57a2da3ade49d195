"""Editing an .xlsx in place: what is not changed stays byte for byte, charts and styles included."""
