"""Bends, measured from a channel's line."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import shapely

from ..network.angles import signed_turn

# A vertex that turns more than this many degrees is a corner, and not one chord of a curve.
CORNER = 30.0
STRAIGHT = 2.0  # degrees: a line whose heading varies less has no bend


class Bends(NamedTuple):
    radius: np.ndarray  # ft, of the sharpest; infinite where there is none
    angle: np.ndarray  # degrees between the two most different headings


def corner_radius(width: np.ndarray, degrees: np.ndarray) -> np.ndarray:
    """Of the circle through a corner and the points one width either side of it."""
    return width / (2 * np.sin(np.radians(np.maximum(degrees, 1e-9)) / 2))


def measure_bends(lines: np.ndarray, width: np.ndarray) -> Bends:
    """At each vertex, the circle through it and a point on either side, as far off as its nearer neighbour.

    That is exact for an arc drawn as equal chords. The points are never nearer than the channel's width, so
    that a slip of the mouse is no bend, and at a corner never farther.
    """
    known = (shapely.length(lines) > 0) & (width > 0)
    radius, angle = np.where(known, np.inf, np.nan), np.where(known, 0.0, np.nan)
    rows = np.flatnonzero(known & (shapely.get_num_coordinates(lines) > 2))
    if not len(rows):
        return Bends(radius, angle)
    joined = lines[rows]
    several = shapely.get_num_geometries(joined) > 1
    joined[several] = shapely.line_merge(joined[several])
    parts, owner = shapely.get_parts(joined, return_index=True)
    points, part = shapely.get_coordinates(parts, return_index=True)
    moved = np.append(True, (np.diff(part) != 0) | (np.hypot(*np.diff(points, axis=0).T) > 1e-6))
    points, part = points[moved], part[moved]
    row = rows[owner[part]]
    step = np.diff(points, axis=0)
    length = np.where(np.diff(part) == 0, np.hypot(*step.T), 1.0)
    along = np.append(0.0, np.cumsum(length))
    first, last = along[part.searchsorted(part)], along[part.searchsorted(part, "right") - 1]
    at = np.flatnonzero(np.minimum(along - first, last - along) >= width[row] / 2)
    if not len(at):
        return Bends(radius, angle)

    wide = width[row[at]]
    is_corner = np.abs(signed_turn(step[at - 1], step[at])) > np.radians(CORNER + 1e-6)
    reach = np.where(is_corner, wide, np.maximum(wide, np.minimum(length[at - 1], length[at])))
    places = []
    for way in (-1, 1):
        place = np.clip(along[at] + way * (reach - 1e-6), first[at], last[at])
        # A vertex lies on the curve, where the middle of a chord does not.
        vertex = along[along.searchsorted(place) if way > 0 else along.searchsorted(place, "right") - 1]
        places.append(np.where(~is_corner & (np.abs(vertex - place) < wide), vertex, place))
    behind, ahead = (
        np.column_stack([np.interp(place, along, axis) for axis in points.T]) for place in places
    )
    before, after = points[at] - behind, ahead - points[at]
    turn = np.minimum(np.abs(signed_turn(before, after)), np.pi - 1e-9)
    np.minimum.at(radius, row[at], np.hypot(*(ahead - behind).T) / np.maximum(2 * np.sin(turn), 1e-12))

    arriving = np.unwrap(np.arctan2(before[:, 1], before[:, 0]))
    leaving = arriving + signed_turn(before, after)
    low, high = np.full(len(parts), np.inf), np.full(len(parts), -np.inf)
    np.minimum.at(low, part[at], np.minimum(arriving, leaving))
    np.maximum.at(high, part[at], np.maximum(arriving, leaving))
    np.maximum.at(angle, rows[owner], np.degrees(high - low))
    return Bends(np.where(angle < STRAIGHT, np.inf, radius), angle)


def bend_shear_factor(radius: np.ndarray, top: np.ndarray) -> np.ndarray:
    """Kb of HEC-15, 3rd edition. 1 where the channel is straight."""
    ratio = np.minimum(radius / top, 10.0)
    curve = 2.38 - 0.206 * ratio + 0.0073 * ratio**2
    return np.select([np.isinf(radius), ratio <= 2], [1.0, 2.0], curve)


def protected_length(hydraulic_radius: np.ndarray, n: np.ndarray) -> np.ndarray:
    """How far below a bend its shear persists (ft): HEC-15, 3rd edition."""
    return 0.604 * hydraulic_radius ** (7 / 6) / n
