"""Linking the words of each name pair."""
