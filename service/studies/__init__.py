"""Studies that solve a model many times: their settings, runs and reports."""
