"""The one reader: cell grids or JSON to a Problem (docs/input.md)."""
