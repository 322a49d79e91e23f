"""One file a part. A driver is handed its bus and pins, and never waits: it yields."""
