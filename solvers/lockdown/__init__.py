"""Optimal lockdown while waiting for a vaccine, after Garriga, Manuelli and Sanghi (2020)."""
