"""Finds the shapes that lie near each other."""

from __future__ import annotations

import numpy as np
import shapely


def within_reach(
    shapes: np.ndarray, tree: shapely.STRtree, reach: float
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each pair no further apart than `reach`: its positions in `shapes` and the tree, and its distance."""
    left, bottom, right, top = shapely.bounds(shapes).T
    shape, found = tree.query(shapely.box(left - reach, bottom - reach, right + reach, top + reach))
    # GEOS divides by the length of a repeated vertex's segment, harmlessly.
    with np.errstate(invalid="ignore"):
        distance = shapely.distance(shapes[shape], tree.geometries[found])
    close = distance <= reach
    return shape[close], found[close], distance[close]
