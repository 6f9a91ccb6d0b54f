"""Where to solve a model in a study, and what to estimate from the answers."""
