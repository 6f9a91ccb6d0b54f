"""The models and what they share. No Dash, no users' files, no result store."""
