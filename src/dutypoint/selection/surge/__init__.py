"""Water hammer along a line: whether it is safe, and what makes it so."""
