"""One module per revision. List a new one in `database.REVISIONS`."""
