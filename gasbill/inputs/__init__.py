"""The edge: text or Python values in, one typed request out."""
