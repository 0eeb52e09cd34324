"""The two adapters between the reader, the report and a workbook: as a file, and live."""
