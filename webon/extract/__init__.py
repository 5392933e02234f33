"""Picking the English name out of search results."""
