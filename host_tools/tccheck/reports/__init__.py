"""Results as HTML, text, JSON and CSV. The modules here are internal to tccheck."""
