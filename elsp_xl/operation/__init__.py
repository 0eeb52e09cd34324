"""A wheel in use: the working calendar and the dated run list."""
