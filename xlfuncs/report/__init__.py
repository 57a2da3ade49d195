"""Printed reports: a workbook becomes `document` sections, these are laid out as pages, and typst draws them."""
