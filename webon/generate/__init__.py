"""Building a name that no page gives."""
