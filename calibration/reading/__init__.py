"""From the bytes of a file to dated series, with a list of everything that was repaired."""
