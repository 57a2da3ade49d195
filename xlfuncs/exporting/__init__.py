"""A workbook's points and geometry, for the office's other programs."""
