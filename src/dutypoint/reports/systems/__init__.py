"""System curves and air vessels as documents and charts."""
