"""The user's own entries and every mined answer: the store, imports and exports."""
