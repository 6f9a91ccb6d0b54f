"""A scenario as files that stand alone."""
