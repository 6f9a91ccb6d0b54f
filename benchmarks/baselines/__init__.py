"""Slower ways to the same answers, written as a careful user of each library would."""
