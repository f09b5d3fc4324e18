"""The one exception that the catalog raises on purpose."""


class CatalogError(ValueError):
    """A record, file or database cannot be used; the text names the field and the cause."""
