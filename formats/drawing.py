"""What every figure shares. None uses pyplot, so they need no display and keep no state."""

from __future__ import annotations

from typing import Any

WATER, ENERGY, GROUND, FAULT = "#0072b2", "#009e73", "#8c6d46", "#d55e00"
INK, GREY, GRID = "#222222", "#777777", "#e8e8e8"
FONT = 8.0  # pt


def new_figure(size: tuple[float, float], dpi: float | None = None) -> Any:
    """`size` is in inches."""
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure

    figure = Figure(size, dpi, facecolor="white")
    FigureCanvasAgg(figure)
    return figure


def literal(text: str) -> str:
    """matplotlib reads what lies between dollar signs as mathematics."""
    return text.replace("$", r"\$")


def write(on: Any, x: float, y: float, text: str, **style: Any) -> None:
    on.text(x, y, literal(text), **{"fontsize": FONT, "color": INK, "usetex": False, **style})


def frame(axes: Any) -> None:
    axes.tick_params(labelsize=FONT, colors=INK, length=2.5)
    for spine in axes.spines.values():
        spine.set(color=GREY, linewidth=0.6)
