"""Training the taggers of running text."""
