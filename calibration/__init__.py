"""Reads users' files, cleans their series and fits models to them."""
