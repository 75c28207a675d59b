"""How far flow turns, along links and from one to the next. Lines run in the direction of flow."""

from __future__ import annotations

import numpy as np
import shapely

from .graph import Graph, best_of
from .lines import SAME_PLACE, ends

# A line's heading at its end is taken over this many feet, so that a slip of the mouse does not set it.
HEADING_LENGTH = 2.0


def deflections(lines: np.ndarray, graph: Graph, size: np.ndarray, rank: np.ndarray) -> np.ndarray:
    """Degrees between each link and the largest that leaves its downstream node; NaN where none leaves."""
    first, last = ends(lines)
    reach = np.minimum(HEADING_LENGTH, shapely.length(lines) / 2)
    leaving = shapely.get_coordinates(shapely.line_interpolate_point(lines, reach)) - first
    arriving = last - shapely.get_coordinates(shapely.line_interpolate_point(lines, -reach))
    following = best_of(graph.start, graph.count, -size, rank)[graph.end]
    return np.where(following >= 0, _turn(arriving, leaving[following]), np.nan)


def curvature(lines: np.ndarray) -> np.ndarray:
    """The sum, in degrees, of the turns at each line's vertices."""
    points, line = shapely.get_coordinates(shapely.simplify(lines, SAME_PLACE), return_index=True)
    steps = np.diff(points, axis=0)
    within = line[:-2] == line[2:]
    return np.bincount(line[:-2][within], _turn(steps[:-1], steps[1:])[within], len(lines))


def signed_turn(before: np.ndarray, after: np.ndarray) -> np.ndarray:
    """Radians from each (x, y) step to the next; positive to the left."""
    cross = before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0]
    return np.arctan2(cross, (before * after).sum(axis=1))


def _turn(before: np.ndarray, after: np.ndarray) -> np.ndarray:
    return np.degrees(np.abs(signed_turn(before, after)))
