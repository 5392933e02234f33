"""Answering a whole list of names, in a job that can stop and go on."""
