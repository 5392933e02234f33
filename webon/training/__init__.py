"""Estimating a model from name pairs and pages. A look-up never imports this."""
