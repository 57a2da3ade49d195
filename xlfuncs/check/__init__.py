"""Checks the coefficients a and b in a user's own sheet, after working out what its columns are."""
