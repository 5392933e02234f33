"""The generators' tables and models, estimated from linked pairs and from terms."""
