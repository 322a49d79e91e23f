"""The screens. A flow is a generator that yields a screen and is sent its answer."""
