"""The review page: a thin front end on the library, for one user on one machine."""
