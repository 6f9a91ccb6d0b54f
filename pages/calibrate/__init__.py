"""The Calibrate page: from a file of case counts, or the public data, to a fitted scenario."""
