"""The version, kept apart so that reading it imports nothing else."""

__version__ = "1.1.0"
