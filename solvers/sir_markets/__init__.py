"""Toda (2020): an SIR epidemic, a temporary policy against it, and the stock price."""
