"""From today's stock back to the wheel: which runs, how large and when (docs/methods.md)."""
