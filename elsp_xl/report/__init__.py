"""The one report: plans and trade-offs as tables, charts and pages, for either adapter."""
