"""Chinese and English names as text: normal forms, readings, chunks and words."""
