"""Textbook involute formulas on plain numbers. They share no code with the package, so tests can check it by them."""

from math import acos, atan, cos, pi, radians, sin, sqrt, tan

from scipy.optimize import brentq

RACK = radians(20)


def inv(angle):
    return tan(angle) - angle


def transverse(helix):
    return atan(tan(RACK) / cos(helix))


def working_angle(tooth_sum, shift_sum, helix):
    target = inv(transverse(helix)) + 2 * shift_sum * tan(RACK) / tooth_sum
    return brentq(lambda angle: inv(angle) - target, 1e-6, 1.4, xtol=1e-14)


def center_distance(module, tooth_sum, helix, working):
    return module * tooth_sum * cos(transverse(helix)) / (2 * cos(helix) * cos(working))


def tip_angle(teeth, module, helix, tip_diameter):
    return acos(module * teeth * cos(transverse(helix)) / cos(helix) / tip_diameter)


def tip_thickness(teeth, module, helix, shift, tip_diameter, ring=False):
    """Normal, in modules. A ring's tooth is the gap of an external gear with the same shift."""
    half = (
        (pi / 2 + 2 * shift * tan(RACK)) / teeth
        + inv(transverse(helix))
        - inv(tip_angle(teeth, module, helix, tip_diameter))
    )
    tip_helix = atan(tip_diameter * sin(helix) / (module * teeth))
    return tip_diameter * (pi / teeth - half if ring else half) * cos(tip_helix) / module


def undercut_margin(teeth, helix, shift):
    return shift - 1 + teeth * sin(transverse(helix)) ** 2 / (2 * cos(helix))


def contact_ratio(teeth, module, helix, tip_diameters, working, ring=False):
    first, second = (
        z * (tan(tip_angle(z, module, helix, tip)) - tan(working)) for z, tip in zip(teeth, tip_diameters, strict=True)
    )
    return (first - second if ring else first + second) / (2 * pi)


def hertz_stress(force, width, pinion_diameter, ratio, working):
    """Two steel cylinders that touch as spur teeth do at the pitch point; the force is along the normal."""
    radius = pinion_diameter / 2 * sin(working) * ratio / (1 + ratio)
    return sqrt(force / width / radius * 206_000 / (2 * (1 - 0.3**2)) / pi)
