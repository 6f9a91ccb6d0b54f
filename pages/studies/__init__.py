"""The Sensitivity tab that every model page has."""
