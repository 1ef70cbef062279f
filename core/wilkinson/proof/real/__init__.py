"""Lower bounds on the real distance. Start with `order3`."""
