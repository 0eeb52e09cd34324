"""The example problems, as JSON files."""
