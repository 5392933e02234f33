"""Asking backends for text that mentions a name."""
