"""Reads compound and irregular sections, and those of mixed roughness, from a channel's fields."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from ..fields import channels as c
from ..fields.network import SECTION
from ..findings import ERROR, INFO, Amount
from ..hydraulics.sections import SURVEYED, TRAPEZOIDAL, UNKNOWN, Sections
from ..hydraulics.surveys import Survey, Surveys, natural_banks
from ..reader import Reader, map_distinct
from ..units import LENGTH
from . import typed

SHAPEFILE_TEXT = 254  # characters
_FAR = 1e4  # ft: how far above its floor a constructed channel's sides go on


class BadSection(ValueError):
    """Its text finishes the sentence "The section of C1 ..."."""


def parse_points(text: str, feet: float = 1.0) -> Survey:
    """From `station elevation [n]; ...`. `feet` is the length of their unit."""
    if len(text) in (SHAPEFILE_TEXT - 1, SHAPEFILE_TEXT) and not text.endswith(";;"):
        raise BadSection("is as long as a shapefile's text, so it may be cut short (if not, end it with ;;)")
    points = [point.strip() for point in re.split(r"[;|\r\n]", text) if point.strip()]
    # A comma parts numbers unless spaces do, and then it is a decimal mark.
    rows = [p.replace(", ", " ").replace(",", "." if len(p.split()) > 1 else " ").split() for p in points]
    try:
        table = np.array([[*map(float, row), np.nan][:3] for row in rows if 1 < len(row) < 4]).reshape(-1, 3)
    except ValueError:
        table = np.empty((0, 3))
    if len(table) != len(rows) or not np.isfinite(table[:, :2]).all():
        raise BadSection("cannot be read as 'station elevation; station elevation; ...'")
    if not set(typed.MISSING_CODES).isdisjoint(table[:, :2].ravel().tolist()):
        raise BadSection("has a code for no value among its points")
    return survey_of(table[:, 0] * feet, table[:, 1] * feet, table[:, 2])


def survey_of(x: np.ndarray, z: np.ndarray, n: np.ndarray) -> Survey:
    """`n` holds from its point until the next that has one."""
    if len(x) < 3:
        raise BadSection("has fewer than three points")
    if (x[1:] < x[:-1]).any():
        raise BadSection("has stations that go backwards")
    if ((n < typed.ROUGHNESS[0]) | (n > typed.ROUGHNESS[1])).any():
        raise BadSection("has an implausible n")
    held = n[np.maximum.accumulate(np.where(np.isnan(n), 0, np.arange(len(n))))]
    survey = Survey(x, z - z.min(), held[:-1], lowest=float(z.min()))
    left, right = survey.edges(min(brim := survey.brim, 1e-3))
    if brim <= 0 or right <= left:
        raise BadSection("holds no water: it needs a bed between two higher sides")
    return survey


def divided(survey: Survey, left: float = np.nan, right: float = np.nan) -> Survey:
    """At the stations given, either of which may be missing."""
    if left >= right or any(bank < survey.station[0] or bank > survey.station[-1] for bank in (left, right)):
        raise BadSection("has bank stations that are out of order, or beyond its ends")
    return survey.divided_at(-np.inf if np.isnan(left) else left, np.inf if np.isnan(right) else right)


def add_surveys(sections: Sections, rows: np.ndarray, reader: Reader) -> Sections:
    """The sections, with those that need points replaced. `reader` holds the channels, which are at `rows`."""
    text = typed.without_blanks(reader.text(c.STATIONS))
    word = map_distinct(reader.text(SECTION), str.casefold)
    low_w, low_depth = (reader.number(field, minimum=0) for field in (c.LOW_WIDTH, c.LOW_DEPTH))
    # What is stated but unreadable spoils the section, where what is blank has a default.
    stated = {field: pd.notna(reader.text(field)) for field in c.SECTION_FIELDS}
    compound = (word == "compound") | ((stated[c.LOW_WIDTH] | stated[c.LOW_DEPTH]) & (low_depth != 0))
    irregular = pd.notna(text) | (word == "irregular")
    wanted = np.flatnonzero(irregular | compound | stated[c.SIDE_N])
    if not len(wanted):
        return sections
    low_z = map_distinct(reader.text(c.LOW_SLOPE), typed.parse_side_slope).astype(float)
    n_low, n_sides, n_over = (reader.number(f, *typed.ROUGHNESS) for f in (c.LOW_N, c.SIDE_N, c.OVERBANK_N))
    left, right = reader.number(c.BANK_LEFT), reader.number(c.BANK_RIGHT)
    method = reader.word(c.CONVEYANCE, "subdivided")
    read = {c.LOW_SLOPE: low_z, c.LOW_N: n_low, c.SIDE_N: n_sides, c.OVERBANK_N: n_over, c.CONVEYANCE: method}
    read |= {c.BANK_LEFT: left, c.BANK_RIGHT: right}
    unreadable = np.any([stated[field] & pd.isna(values) for field, values in read.items()], axis=0)

    shape, height, width, z_left, z_right = (
        a.copy() for a in (sections.shape, sections.height, sections.width, sections.left, sections.right)
    )
    slot, fault = np.zeros(len(shape), dtype=int), np.full(len(rows), None)
    outlines = {}
    for i in np.flatnonzero(pd.notna(text)):
        reader.run.tick()
        try:
            outlines[i] = parse_points(text[i], LENGTH.to_engine(1.0, reader.units))
        except BadSection as error:
            fault[i] = str(error)
    unbanked = [i for i in outlines if np.isnan(left[i]) and np.isnan(right[i]) and not unreadable[i]]
    found = np.full((len(rows), 2), np.nan)
    found[unbanked] = natural_banks([outlines[i] for i in unbanked], reader.run.tick)
    left, right = np.fmax(left, found[:, 0]), np.fmax(right, found[:, 1])
    surveys: list[Survey] = []
    for i in wanted:
        row = rows[i]
        reader.run.tick()
        try:
            if unreadable[i]:
                raise BadSection("has a field that cannot be read")
            if irregular[i]:
                if i not in outlines:
                    raise BadSection(fault[i] or "is irregular, but has no stations")
                survey = _with_overbanks(divided(outlines[i], left[i], right[i]), n_over[i])
                height[row] = np.fmin(height[row], survey.brim)
                width[row], z_left[row], z_right[row] = _outline(survey)
            elif shape[row] != TRAPEZOIDAL or np.isnan(width[row] + z_left[row] + z_right[row]):
                continue
            else:
                low = (low_w[i], low_depth[i], np.nan_to_num(low_z[i]), n_low[i]) if compound[i] else None
                survey = _constructed(width[row], z_left[row], z_right[row], height[row], n_sides[i], low)
        except BadSection as error:
            shape[row], fault[i] = UNKNOWN, str(error)
            continue
        shape[row], slot[row] = SURVEYED, len(surveys)
        surveys.append(survey if method[i] == "subdivided" else survey._replace(banks=(-np.inf, np.inf)))
    add = reader.run.findings.add
    add(
        ERROR, "channels.bad_section", reader.places, pd.notna(fault), "The section of {id} {why}.", why=fault
    )
    add(
        INFO,
        "channels.banks_found",
        reader.places,
        np.isfinite(found[:, 0]) & (method == "subdivided"),
        "{id} is subdivided at stations {left} and {right}, where its water spreads out. "
        "The fields sta_left and sta_right override this.",
        "Maricopa Hydraulics Manual, 7.6.8",
        left=Amount(found[:, 0], LENGTH),
        right=Amount(found[:, 1], LENGTH),
    )
    sections = Sections(shape, height, width, z_left, z_right)
    return replace(sections, slot=slot, surveys=Surveys(surveys, reader.run.tick)) if surveys else sections


def _with_overbanks(survey: Survey, n: float) -> Survey:
    if np.isnan(n):
        return survey
    return survey._replace(n=np.where(np.isnan(survey.n) & (survey.parts() != 1), n, survey.n))


def _outline(survey: Survey) -> tuple[float, float, float]:
    """The width of the level bed, and each side's steepest slope. Small steps do not count as slopes."""
    x, z, brim = survey.station.tolist(), survey.height.tolist(), survey.brim
    ground = [(b - a, d - c, d) for a, b, c, d in zip(x, x[1:], z, z[1:]) if c < brim or d < brim]
    slopes = []
    for way in (-1, 1):
        side = [(run, way * rise) for run, rise, _ in ground if way * rise > 0]
        tall = min(0.1 * brim, max(rise for _, rise in side))
        slopes.append(min(run / rise for run, rise in side if rise >= tall))
    return sum(run for run, rise, height in ground if rise == height == 0), slopes[0], slopes[1]


def _constructed(
    bottom: float, left: float, right: float, depth: float, n_sides: float, low: tuple[float, ...] | None
) -> Survey:
    """A trapezoid, with any low-flow channel (bottom width, depth, side slope and n) in the middle of its bed."""
    half = bottom / 2
    ends = (-half - left * _FAR, half + right * _FAR)
    if low is None:
        x, z = np.array([ends[0], -half, half, ends[1]]), np.array([_FAR, 0, 0, _FAR])
        return Survey(x, z, np.array([n_sides, np.nan, n_sides]))
    width, step, slope, n = low
    edge = width / 2 + slope * step
    if not (edge > 0 and step > 0):
        raise BadSection("is compound, but lacks a low_w or a low_depth")
    if edge > half + 1e-9 or step >= depth:
        raise BadSection("has a low-flow channel that is wider than bottom_w, or no shallower than depth")
    x = np.array([ends[0], -half, -edge, -width / 2, width / 2, edge, half, ends[1]])
    z = np.array([_FAR + step, step, step, 0, 0, step, step, _FAR + step])
    roughness = np.array([n_sides, np.nan, n, n, n, np.nan, n_sides])
    return Survey(
        x, z, roughness, (-edge, edge) if edge < half - 1e-9 else (-np.inf, np.inf), own_lining=n > 0
    )
