"""Simulated users, who send a server what a browser would."""
