"""Readers of what is given beside a product: its further rules and costs, one module a kind."""
