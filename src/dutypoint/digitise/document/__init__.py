"""A maker's whole document: its tables, names and statements, joined with its charts."""
