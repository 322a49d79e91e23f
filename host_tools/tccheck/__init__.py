"""Host tools for the tccheck thermocouple checker."""
