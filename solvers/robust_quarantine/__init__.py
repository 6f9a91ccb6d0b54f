"""Quarantine when R0 and the fatality rate are unknown (Barnett, Buchak and Yannelis, 2020)."""
