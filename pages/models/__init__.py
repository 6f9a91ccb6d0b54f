"""One file per model, named as its solver folder, each defining ``PAGE``."""
