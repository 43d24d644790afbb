"""Conveying look-ups and designs as documents and charts."""
