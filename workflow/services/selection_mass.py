"""Models in order of mass. Where none is declared it is estimated, for the order alone."""

import math
import statistics
from collections.abc import Callable, Sequence

from spiroid.catalog.records import GearRecord, ModelRecord
from spiroid.workflow.services.drive_train import Basis, Value

_SIZE_KEYS = ("wheel_outer_diameter_mm", "center_distance_mm")  # the better guide first


def by_mass(
    models: Sequence[ModelRecord], catalog_models: Sequence[ModelRecord], pairs: Sequence[GearRecord]
) -> list[tuple[ModelRecord, Value | None]]:
    """The lightest first; among equals a declared mass, then the weaker model. Those of unknown size come last."""
    estimate_kg, named = _estimator(catalog_models), {pair.name: pair for pair in pairs}

    def mass(model: ModelRecord) -> Value | None:
        if model.mass_kg:
            return Value(model.mass_kg, Basis.DECLARED)
        output_kg = estimate_kg(model.gear)
        input_kg = estimate_kg(named[model.input_stage]) if model.input_stage and model.input_stage in named else None
        return Value(output_kg + (input_kg or 0), Basis.ESTIMATED) if output_kg else None

    def order(item: tuple[ModelRecord, Value | None]) -> tuple[float, bool, bool, float]:
        model, found = item
        return found.value if found else math.inf, not model.mass_kg, bool(model.input_stage), model.max_torque_nm or 0

    return sorted(((model, mass(model)) for model in models), key=order)


def _estimator(models: Sequence[ModelRecord]) -> Callable[[GearRecord], float | None]:
    """The mass of a one-stage model with the same gear pair, or else a power of the size fitted to all of them."""
    weighed = [(model.gear, model.mass_kg) for model in models if model.mass_kg and not model.input_stage]
    of_pair = {gear.name: mass_kg for gear, mass_kg in sorted(weighed, key=lambda item: item[1])}
    fits = {}
    for key in _SIZE_KEYS:
        points = [(math.log(size), math.log(mass_kg)) for gear, mass_kg in weighed if (size := getattr(gear, key))]
        if len({size for size, _ in points}) > 1:
            fits[key] = statistics.linear_regression(*zip(*points, strict=True))

    def estimate_kg(gear: GearRecord) -> float | None:
        fitted = (
            math.exp(fit.intercept + fit.slope * math.log(size))
            for key, fit in fits.items()
            if (size := getattr(gear, key)) and 1 < fit.slope < 4  # Any other power is no law of size.
        )
        return of_pair.get(gear.name) or next(fitted, None)

    return estimate_kg
