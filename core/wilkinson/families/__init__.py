"""Matrices that depend on a parameter. Start with `parameter`."""
