"""Branch and bound, which proves small problems optimal (docs/methods.md)."""
