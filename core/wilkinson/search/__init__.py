"""Approximate and untrusted: only what `proof` has checked counts. Start with `modes`."""
