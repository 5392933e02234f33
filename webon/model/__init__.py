"""A model folder and its parts: lexicon, transliteration, networks and tables."""
