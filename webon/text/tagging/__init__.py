"""Finding people, places and organizations in running text."""
