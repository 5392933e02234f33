"""Translating a document with its names protected."""
