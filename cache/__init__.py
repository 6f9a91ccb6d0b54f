"""The result store and the background job managers. Knows no model by name."""
