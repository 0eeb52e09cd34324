"""Lower bounds on the cost of any plan (docs/methods.md)."""
