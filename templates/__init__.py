"""Jinja templates, style sheets and translations of the documents."""
