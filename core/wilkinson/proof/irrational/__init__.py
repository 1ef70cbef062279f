"""Proves that a matrix of formulas has a multiple eigenvalue. Start with `spectrum`."""
