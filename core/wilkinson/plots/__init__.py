"""Pseudospectra and the paths of eigenvalues; nothing here is proved. Start with `windows`."""
