"""HTTP with its deadlines, pacing and redaction."""
