"""Files that hold several tables: workbooks, Word documents and Markdown."""
