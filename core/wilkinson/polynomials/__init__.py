"""Polynomials with integer coefficients, in one variable and in several."""
