"""Pages to search or to find names in: web pages, text, tables, Word files, crawls, and folders of them."""

from webon.files.pages.page import Page
from webon.files.pages.reading import read_pages

__all__ = ["Page", "read_pages"]
