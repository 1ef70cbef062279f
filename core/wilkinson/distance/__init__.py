"""Runs the searches, and keeps what the verifier accepts. Start with `bounds`."""
