"""Matrices inside programs, which are never run. Start with `script`."""
