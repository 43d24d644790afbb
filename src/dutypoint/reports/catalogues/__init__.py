"""Catalogues, imports and digitised curves as documents and charts."""
