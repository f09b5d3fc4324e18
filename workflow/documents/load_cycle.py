"""The charts of a duty: the load over a stroke, as tested or as declared, and the life that tests cover."""

from dataclasses import dataclass

from matplotlib.figure import Figure

from ...catalog.load_cycles import LoadCycle, cycle_in_words
from ...catalog.type_tests import TypeTestRecord
from ..assessment.life import Life
from ..assessment.models.life_inputs import declared_life
from ..presenting.figures import ACCENT, DASHES, GREY, INK, LIGHT, new_figure, svg_figure
from ..presenting.subject import Subject
from ..presenting.words import Words

SEATING_SHARE = 0.2  # by definition the running torque acts for at least 80% of the time


@dataclass(frozen=True)
class DrawnCycle:
    seating_nm: float
    seating_share: float  # of the stroke, next to closed
    running_nm: float | None
    static_nm: float | None
    tested: bool
    assumed: bool = False  # No cycle is declared, so the share of the stroke is only the usual one.


def tested_cycle(test: TypeTestRecord) -> DrawnCycle | None:
    """Return the test's cycle, if the chart can show it: alike both ways, with at most two stretches."""
    if (cycle := test.cycle) is None:
        return cycle_of_text(test.load_cycle, test.output_travel_deg, test.stroke_time_s, test.static_test_torque_nm)
    return _of_stretches(cycle, test.static_test_torque_nm, tested=True)


def _of_stretches(cycle: LoadCycle, static_nm: float | None, *, tested: bool) -> DrawnCycle | None:
    if cycle.opening != cycle.closing or len(cycle.opening) > 2:
        return None
    first, last = cycle.opening[0], cycle.opening[-1]
    return DrawnCycle(first.torque_nm, first.angle_deg / cycle.travel_deg, last.torque_nm, static_nm, tested)


def cycle_of_text(
    text: str | None, travel_deg: float | None, stroke_time_s: float | None, static_nm: float | None
) -> DrawnCycle | None:
    """Read a load cycle from a record's text. Return None unless it has one of the two exact forms."""
    cycle = cycle_in_words(text, travel_deg or (None if "°" in (text or "") else 90), stroke_time_s)
    return _of_stretches(cycle, static_nm, tested=True) if cycle else None


def declared_cycle(subject: Subject) -> DrawnCycle | None:
    record = subject.model.record
    if record.max_torque_nm is None:
        return None
    if record.cycle or record.life_cycles:
        cycle = declared_life(subject.model).shares.scaled(record.max_torque_nm)
        return _of_stretches(cycle, record.peak_torque_nm, tested=False)
    return DrawnCycle(record.max_torque_nm, SEATING_SHARE, None, record.peak_torque_nm, tested=False, assumed=True)


@svg_figure
def load_cycle_chart(words: Words, cycle: DrawnCycle, width_mm: float, height_mm: float) -> Figure:
    figure, (axes,) = new_figure(words, width_mm, height_mm)
    edge, top_nm = 100 * cycle.seating_share, max(cycle.seating_nm, cycle.running_nm or 0, cycle.static_nm or 0, 1)

    def label(x: float, torque_nm: float, content: str) -> None:
        axes.annotate(content, (x, torque_nm), xytext=(5, 3), textcoords="offset points", fontsize=6.5)

    if cycle.running_nm is None:
        axes.stairs([cycle.seating_nm], [0, edge], fill=True, facecolor=LIGHT, edgecolor=ACCENT, linewidth=1)
        axes.plot([edge, 100], [0.5 * cycle.seating_nm] * 2, color=GREY, linestyle=DASHES[1], linewidth=0.8)
        label(edge, 0.5 * cycle.seating_nm, words.text("running torque: not declared"))
        label(edge, 0.92 * cycle.seating_nm, words.text("maximum, while seating"))
    else:
        steps = [cycle.seating_nm, cycle.running_nm]
        axes.stairs(steps, [0, edge, 100], fill=True, facecolor=LIGHT, edgecolor=ACCENT, linewidth=1)
    if cycle.static_nm:
        axes.plot([0, 0], [0, cycle.static_nm], color=INK, marker="D", markevery=[1], linestyle="-", clip_on=False)
        label(0, cycle.static_nm, words.text("static test") if cycle.tested else words.text("peak"))
    levels = sorted({0.0, *filter(None, (cycle.seating_nm, cycle.running_nm, cycle.static_nm))})
    apart = [low for low, high in zip(levels, [*levels[1:], 2 * top_nm], strict=True) if high - low > 0.09 * top_nm]
    axes.set(xlim=(-2, 100), ylim=(0, 1.22 * top_nm), yticks=apart, ylabel=words.text("Torque, N·m"))
    axes.set_xticks(
        [0, 20, 50, 100], [words.text("closed"), words.percent(0.2), words.percent(0.5), words.text("open")]
    )
    axes.grid(False)
    return figure


@svg_figure
def life_chart(words: Words, life: Life, width_mm: float, height_mm: float) -> Figure:
    figure, (axes,) = new_figure(words, width_mm, height_mm)
    torques_nm, cycles = zip(*((nm, count) for nm, count in life.curve if count), strict=True)
    axes.fill_between(torques_nm, cycles, color=LIGHT, linewidth=0)
    axes.plot(torques_nm, cycles, color=ACCENT, linestyle="-", label=words.text("covered by tests"))
    if life.required_cycles:
        axes.plot(
            life.torque_nm, life.required_cycles, color=INK, marker="D", linestyle="", label=words.text("declared")
        )
    axes.axvline(life.torque_nm, color=GREY, linestyle=DASHES[1], linewidth=0.8)
    shown = [*cycles, life.required_cycles or cycles[0]]
    axes.set(yscale="log", xlim=(0, 1.05 * life.curve[-1][0]), ylim=(min(shown) / 3, 3 * max(shown)))
    axes.yaxis.set_major_formatter(lambda value, _: words.exact(value))
    axes.yaxis.set_minor_formatter("")
    axes.set(xlabel=words.text("Maximum torque, N·m"), ylabel=words.text("Cycles"))
    axes.legend(loc="upper right")
    return figure
