"""The nearest real matrix with a multiple eigenvalue. Start with `distance`."""
