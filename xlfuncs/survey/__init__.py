"""The mathematics: floats and numpy arrays in, frozen results out.

Lengths are metres, angles decimal degrees, angular errors arc seconds. y is east, x is north, and
bearings run clockwise from north. Cofactors and coefficients are ordered x1, y1, x2, y2 …
Impossible input raises `xlfuncs.errors.InputError`.
"""
