"""Several lines: who makes what, and a wheel for each (docs/lines.md)."""
