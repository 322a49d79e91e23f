"""Tables as people save them: CSV, TSV and xlsx. The modules here are internal to tccheck."""
