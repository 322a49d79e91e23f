"""The jobs, as state machines that know no screen and no protocol."""
