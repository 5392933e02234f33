"""Filling the lattice: closely for a name that the grammar has read, and widely for a foreign one."""
