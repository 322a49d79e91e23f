"""The USB command language. docs/scpi.md is its reference."""
