"""SEIRD with shelter-in-place, priced under beliefs-dependent risk aversion."""
