"""The ground that some polygons cover together, and how much of any shape lies on it."""

from __future__ import annotations

from functools import cached_property

import numpy as np
import pandas as pd
import shapely

from ..polygons import polygon_parts
from ..run import Run
from .areas import Outlines, shared_areas
from .batches import batches
from .mosaic import disjoint, pieces_of

SLIVER = 1e-4  # a share this close to 0 or 1 is the rounding of a shared boundary
_HAIR = 1e-6  # ft


class Region:
    """The polygons are never merged: a floodplain's union takes long, cannot be cancelled, and is slow to cut with."""

    def __init__(self, run: Run, valid_polygons: np.ndarray) -> None:
        self._run = run
        self._parts, _ = polygon_parts(valid_polygons)
        self.is_empty = not len(self._parts)

    def share(self, geometry: np.ndarray) -> np.ndarray:
        """Of each shape, by area, length or count of points. NaN for a missing one. Polygons must be valid."""
        share = np.where(shapely.is_missing(geometry) | shapely.is_empty(geometry), np.nan, 0.0)
        if self.is_empty:
            return share
        flat = shapely.area(geometry) > 0
        if flat.any():
            share[flat] = self._by_area(geometry[flat])
        rest = np.flatnonzero(~flat & (share == 0))
        for lot in batches(shapely.get_num_coordinates(geometry[rest]) + 10, 20_000) if len(rest) else ():
            self._run.tick()
            share[rest[lot]] = self._by_length(geometry[rest[lot]])
        share[share < SLIVER] = 0
        share[share > 1 - SLIVER] = 1
        return share

    def _by_area(self, geometry: np.ndarray) -> np.ndarray:
        polygons, owner = pieces_of(self._run, geometry)
        with self._run.pause():
            _, j, area = shared_areas(self._run, self._disjoint, Outlines(self._run, polygons))
        return np.bincount(owner[j], area, len(geometry)) / shapely.area(geometry)

    def _by_length(self, geometry: np.ndarray) -> np.ndarray:
        """Or by count. What lies along a boundary is inside, and counts once where two polygons share it."""
        share = np.zeros(len(geometry))
        row, piece = self._pieces.query(geometry)
        pieces = self._pieces.geometries[piece]
        touching = shapely.intersects(pieces, geometry[row])
        row, pieces = row[touching], pieces[touching]
        share[row[shapely.covers(pieces, geometry[row])]] = 1
        row, pieces = row[share[row] == 0], pieces[share[row] == 0]
        for i, pairs in pd.Series(row).groupby(row).indices.items():
            self._run.tick()
            shape, around = geometry[i], pieces[pairs]
            with np.errstate(invalid="ignore"):  # GEOS 3.11 raises this flag on an empty result
                inside = shapely.intersection(
                    shape, around[0] if len(around) == 1 else shapely.union_all(around)
                )
            measure = shapely.length if shape.length else shapely.get_num_coordinates
            share[i] = measure(inside) / measure(shape)
        return share

    @cached_property
    def _disjoint(self) -> Outlines:
        return disjoint(self._run, self._parts, np.zeros(len(self._parts), dtype=int))[0]

    @cached_property
    def _pieces(self) -> shapely.STRtree:
        pieces, part = pieces_of(self._run, self._parts)
        # A cut moves an edge by a rounding error, which must not put a line that runs along it outside.
        cut = np.flatnonzero(np.bincount(part)[part] > 1)
        for lot in batches(shapely.get_num_coordinates(pieces[cut]), 20_000):
            self._run.tick()
            pieces[cut[lot]] = shapely.buffer(pieces[cut[lot]], _HAIR, join_style="bevel")
        shapely.prepare(pieces)
        return shapely.STRtree(pieces)
