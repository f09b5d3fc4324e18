"""The one exception that the numerics raise on purpose."""


class MechanicsError(ValueError):
    """The input describes something that cannot exist or lies outside a stated limit; the text names the cause."""
