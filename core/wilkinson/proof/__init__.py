"""The verifier: exact, and with no search. Start with `verifier`."""
