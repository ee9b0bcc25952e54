"""A problem prepared for the search: its tables in whole units, its routes and its relaxation."""

from .search_tables import tables_of

__all__ = ["tables_of"]
