"""The public functions: they check arguments and round results. Start with `distances`."""
