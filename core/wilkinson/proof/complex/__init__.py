"""Lower bounds on the complex distance. Start with `separation`."""
