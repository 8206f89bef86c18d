"""The synthesis panel and its forms."""
