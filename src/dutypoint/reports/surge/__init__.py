"""The layout and the charts of a surge analysis."""
