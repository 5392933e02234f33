"""Drafts from the user's own language model."""
