"""Fitting the networks that rank generated and found names."""
