"""The best sequence, with bounds and proofs, and the trade-offs (docs/search.md)."""
