"""What a step may ask of its caller, and the rules for inputs that hold in QGIS and outside it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import shapely

from ...engine.errors import InputError
from ...engine.fields import Field
from ...engine.findings import INFO, WARNING, anchor_points
from ...engine.layer import Layer
from ...engine.raster import Grid, Raster
from ...engine.run import Run
from ...engine.units import FOOT, LENGTH, SI
from ..table import TextTable


class Inputs(ABC):
    """Parameters by their upper-case names. The first layer read sets the plane, and the units if it records si."""

    run: Run
    _layers: dict[str, Layer]

    @abstractmethod
    def given(self, name: str) -> bool: ...

    @abstractmethod
    def text(self, name: str) -> str | None: ...

    @abstractmethod
    def word(self, name: str) -> str: ...

    @abstractmethod
    def number(self, name: str) -> float | None: ...

    @abstractmethod
    def flag(self, name: str) -> bool: ...

    @abstractmethod
    def path(self, name: str) -> Path | None: ...

    @abstractmethod
    def file_path(self, name: str) -> Path: ...

    @abstractmethod
    def optional_layer(
        self, name: str, may_be_empty: bool = False, spatial: bool = True, only: Sequence[Field] | None = None
    ) -> Layer | None: ...

    @abstractmethod
    def table(self, name: str, key: Field) -> Layer | None: ...

    @abstractmethod
    def cells(self, name: str) -> TextTable | None:
        """A text file or a spreadsheet as it was typed, titles included. None if it was not given."""

    @abstractmethod
    def raster(self, name: str) -> Raster | None: ...

    @abstractmethod
    def matches(self, name: str, layer: str) -> Any: ...

    @abstractmethod
    def wants(self, name: str) -> bool: ...

    @abstractmethod
    def crs_unit(self, crs: Any) -> str:
        """m for a CRS in metres or degrees, and otherwise ft."""

    def layer(self, name: str) -> Layer:
        """An input that must be given and must have features."""
        layer = self.optional_layer(name)
        if layer is None:
            raise InputError(f"{name} is needed, but no layer was given for it.")
        return layer

    def _admit(self, name: str, layer: Layer, kinds: Sequence[str], spatial: bool) -> Layer:
        """Checks a layer that was just read, and keeps it for later steps."""
        title = layer.name
        if not len(layer):
            raise InputError(f"Layer '{title}' ({name}) is empty: it has no features. Choose one that has.")
        if spatial and shapely.is_missing(layer.shapes).all():
            raise InputError(f"Layer '{title}' ({name}) has no geometry. Choose a layer with shapes.")
        if not {layer.kind, "any", "table"} & set(kinds):
            raise InputError(f"Layer '{title}' holds {layer.kind}s, but {name} takes {kinds[0]}s.")
        if not self._layers:
            self.run.units = SI if layer.units == SI else self.run.units
        if spatial and self.run.findings.centre is None:
            self.run.findings.centre = anchor_points(layer.shapes[shapely.is_geometry(layer.shapes)][:1])[0]
        if layer.units not in (None, self.run.units):
            self.run.log(
                f"Layer '{title}' records {layer.units} units: its values and results stay in those."
            )
        self._layers[name] = layer
        return layer

    def _in_engine_units(self, name: str, grid: Grid, crs: Any, map_unit: str) -> Raster:
        """A raster that has a parameter for its unit holds heights, which become feet."""
        unit = self.word(f"{name}_UNITS")
        if unit == "as_units":
            unit = LENGTH.unit(self.run.units)
            self.run.findings.note(
                INFO if self.crs_unit(crs) == unit else WARNING,
                "input.dem_units",
                "The heights of '{raster}' are taken to be in {value}, and its CRS is in {crs}. "
                "State their unit with {name}_UNITS.",
                raster=grid.name,
                value=unit,
                crs=map_unit,
                name=name,
            )
        return Raster(grid, 1 / FOOT if unit == "m" else 1.0, self.run.tick)
