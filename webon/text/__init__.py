"""Names in running text: taggers, pairs from parallel text, name-aware translation and scores."""
