"""Brings a saved workbook up to today's template. It edits the file's XML, so all else stays."""
