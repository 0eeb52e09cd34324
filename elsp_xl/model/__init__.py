"""Frozen, self-checking data: products, changeovers, settings, problems, plans and errors."""
