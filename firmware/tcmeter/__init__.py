"""The instrument: drivers, sampling, procedures, storage, screens and SCPI."""
