"""Reading and writing users' files: text in any usual encoding, tables, name pairs and pages."""
