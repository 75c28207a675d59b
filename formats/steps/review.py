"""Policy areas, the check against the manual, and profiles."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from ...engine.errors import InputError
from ...engine.fields import policy
from ...engine.fields.findings import WARNING
from ...engine.fields.policy import KEEP_ALL
from ...engine.units import Quantity

if TYPE_CHECKING:
    from ...engine.layer import Layer
    from .inputs import Inputs

PAPER = Quantity("in", "mm", 25.4)
WIDTH, HEIGHT = 11.0, 5.5  # in, of a profile
PROFILE_FILES = "PNG (*.png);;SVG (*.svg);;PDF (*.pdf)"
POLICY_AREAS = {
    "NW_POLICY": ("NW Policy area", policy.NW_POLICY),
    "TAFS": ("TAFS area", policy.TAFS),
    "CRITICAL_BASINS": ("Critical basins", policy.CRITICAL),
}


def policy_layers(job: Inputs) -> dict[str, Layer | None]:
    return {field.name: job.optional_layer(name) for name, (_, field) in POLICY_AREAS.items()}


def run_check_criteria(job: Inputs, layers: Mapping[str, Layer]) -> dict[str, Layer]:
    """The layers with their verdicts, any excavations and ramps, and the table "compliance"."""
    from ...engine.review.check import check_criteria
    from ...engine.review.features import ReviewOptions

    layers = {**layers, **given_layers(job, ("excavations", "ramps"))}
    options = ReviewOptions(
        job.word("DEFAULT_OWNER"),
        job.word("PROJECT_TYPE"),
        job.number("PROJECT_AREA"),
        job.optional_layer("AREAS"),
        job.optional_layer("PROPERTY_LINES"),
        job.word("KEEP") or KEEP_ALL,
    )
    return check_criteria(job.run, layers, policy_layers(job), options)


def given_layers(job: Inputs, names: Iterable[str]) -> dict[str, Layer]:
    layers = {name: job.optional_layer(name.upper(), may_be_empty=True) for name in names}
    return {name: layer for name, layer in layers.items() if layer is not None}


def run_profile(job: Inputs) -> Path:
    from ...engine.longitudinal.routes import Routes
    from ...engine.longitudinal.section import long_section
    from ..profile import draw_profile, format_of, save_figure

    path, node, link = job.file_path("OUTPUT"), job.text("START_NODE"), job.text("START_LINK")
    format_of(path)
    if node and link:
        raise InputError("A profile has one start. Give START_NODE or START_LINK, and not both.")
    routes = Routes(job.run, job.layer("LINKS"), job.layer("NODES"))
    size = _side(job, "WIDTH", WIDTH, 5), _side(job, "HEIGHT", HEIGHT, 3)
    route = routes.from_node(node) if node else routes.from_link(link) if link else routes.main_run()
    section = long_section(routes, route)
    job.run.log(f"Profile from {section.title}: {len(route)} links.")
    if section.notes:
        job.run.findings.note(WARNING, "profile.incomplete", "{notes}", notes=" ".join(section.notes))
    save_figure(draw_profile(section, size, job.text("TITLE"), tick=job.run.tick), path)
    return path


def _side(job: Inputs, name: str, default: float, least: float, most: float = 60) -> float:
    inches, units = job.number(name), job.run.units
    if inches is not None and not least <= inches <= most:
        low, high = (PAPER.from_engine(limit, units) for limit in (least, most))
        raise InputError(f"{name} must be from {low:g} to {high:g} {PAPER.unit(units)}.")
    return inches or default
