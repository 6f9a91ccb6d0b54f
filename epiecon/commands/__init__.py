"""The subcommands. Each module defines a click ``command``."""
