"""From sheets and records to tcmath's verdicts. The modules here are internal to tccheck."""
