"""The files that profiles are made in, each read as a table."""
