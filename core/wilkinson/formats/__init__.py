"""Reads and writes matrices and certificates, and holds the gallery. Start with `convert`."""
