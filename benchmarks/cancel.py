"""The longest that each algorithm keeps a user waiting after Cancel, at county scale.

.venv/bin/python benchmarks/cancel.py [--scale 1] [--folder DIR] [CASE...]

A wait is the processor time between two checks of `isCanceled`, so the machine's load does not count, and work
on several threads counts more than it takes. Cases read what earlier ones wrote: to run one alone, give the
folder of a whole run. The exit status is 1 if any wait is over 2 s.
"""

from __future__ import annotations

import argparse
import os
import shutil
import signal
import sqlite3
import sys
import tempfile
import time
import traceback
from collections import Counter
from contextlib import closing
from pathlib import Path
from typing import Any

import channels
import culverts
import network
import numpy as np
import overlay
import rasters
import runoff
import storage
from contest import ROOT, import_gradeline
from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingFeedback

LIMIT = 2.0  # s
RAIN = {"RAINFALL": ROOT / "sample_data" / "rainfall.csv"}
PIPES = {"PIPES": "pipes.gpkg", "STRUCTURES": "manholes.gpkg", "OUTFALLS": "outfalls.gpkg"}
DRAINED = {"SUBBASINS": "subbasins.gpkg", "RAINFALL": "rain.csv"}
PARCELS = {name.upper(): f"parcels/{name}.gpkg" for name in overlay.LAYERS} | {"LOOKUP": "parcels/lookup.csv"}
CELLS = {"SUBBASINS": "cells/subbasins.gpkg", "LANDUSE_RASTER": "cells/landuse.tif"}


def after(case: str) -> dict[str, Any]:
    return {name: f"{case}.output_{name.lower()}.gpkg" for name in ("LINKS", "NODES")}


# A case is an algorithm's name, and after a colon its kind of input. Text with a dot names a file in the folder.
CASES: dict[str, dict[str, Any]] = {
    "buildnetwork": PIPES,
    "designflows": after("buildnetwork") | DRAINED,
    "hgl": after("designflows"),
    "exportswmm": after("designflows") | DRAINED,
    "importswmm": {"INPUT": "exportswmm.output.inp", "CRS": "EPSG:2223"},
    "subbasinparameters:parcels": PARCELS,
    "subbasinparameters:dissolved": PARCELS | {"LANDUSE": "dissolved/landuse.gpkg"},
    "subbasinparameters:cells": CELLS | {"LOOKUP": "cells/lookup.csv"},
    "createlookup": CELLS,
    "policyareas": {"INPUT": PARCELS["LANDUSE"], "NW_POLICY": PARCELS["SOILS"]},
    "timeofconcentration": {"SUBBASINS": "plots.gpkg", "FLOW_PATHS": "paths.gpkg"} | RAIN,
    "runoff": {
        "SUBBASINS": "timeofconcentration.output.gpkg",
        "RUNOFF_METHOD": "nrcs_cn",
        "HYDROGRAPHS": None,
    }
    | RAIN,
    "exporthec1": {"SUBBASINS": "timeofconcentration.output.gpkg"},
    "channels": {"CHANNELS": "channels.gpkg"},
    "channels:irregular": {"CHANNELS": "irregular.gpkg"},
    "scour": {"CHANNELS": "channels.gpkg"},
    "culverts": {"CULVERTS": "culverts.gpkg"},
    "retention": {"SITES": "sites.gpkg", "NW_POLICY": PARCELS["SOILS"]} | RAIN,
    "detention": {"BASINS": "basins.gpkg"} | RAIN,
    "inlets": after("designflows") | {"NODES": "inlets.gpkg"},
    "sizepipes": after("designflows"),
    "checkcriteria": after("hgl"),
    "profile": after("hgl"),
    "study": PIPES | DRAINED,
    "report": {"STUDY": "study.output.gpkg"},
    "policyareas:dissolved": {"INPUT": PARCELS["LANDUSE"], "NW_POLICY": "dissolved/landuse.gpkg"},
    "policyareas:dated": {"INPUT": "dated.gpkg", "NW_POLICY": PARCELS["SOILS"]},
}


def generate(folder: Path, scale: float) -> None:
    """100,000 pipes, parcels and sites, 100 million cells, 20,000 flow paths, 10,000 channels and culverts."""
    import geopandas as gpd
    from support import layer

    network.generate(folder, network.tree(int(100_000 * scale), int(1000 * scale**0.5)))
    with closing(sqlite3.connect(folder / "subbasins.gpkg")) as database:
        database.execute("ALTER TABLE subbasins ADD COLUMN cn REAL DEFAULT 80")
    for name in ("parcels", "dissolved", "cells"):
        (folder / name).mkdir()
    overlay.generate(folder / "parcels", scale, dissolved=False)
    overlay.generate(folder / "dissolved", scale, dissolved=True)
    rasters.generate(folder / "cells", scale)
    shapes, columns, stations = channels.channels(int(10_000 * scale))
    plots, paths = runoff.subbasins_and_paths(int(20_000 * scale))
    paths.attrs["surface"] = "unpaved"
    sites, basins = storage.sites_and_basins(int(100_000 * scale), int(500 * scale))
    layers = {
        "channels": layer(shapes, **columns),
        "irregular": layer(shapes, **columns, stations=stations),
        "culverts": culverts.crossings(int(10_000 * scale), np.random.default_rng(1)),
        **{"plots": plots, "paths": paths, "sites": sites, "basins": basins},
    }
    make_dated(folder)
    for name, made in layers.items():
        frame = gpd.GeoDataFrame(made.attrs, geometry=made.shapes, crs=2223)
        frame.set_geometry(frame.translate(7e5, 8e5)).to_file(folder / f"{name}.gpkg", engine="fiona")


def make_dated(folder: Path) -> None:
    """The parcels with a date, which only GDAL writes."""
    shutil.copy(folder / PARCELS["LANDUSE"], folder / "dated.gpkg")
    with closing(sqlite3.connect(folder / "dated.gpkg")) as database:
        database.execute("ALTER TABLE landuse ADD COLUMN platted DATE DEFAULT '1998-03-07'")


def make_inlets(folder: Path) -> None:
    """Every node of the network as a curb inlet."""
    import geopandas as gpd

    nodes = gpd.read_file(folder / after("designflows")["NODES"], engine="fiona")
    street = {"long_slope": 0.01, "cross_slp": 0.02, "gutter_w": 2, "gutter_dep": 1, "open_len": 3}
    nodes = nodes.assign(kind=nodes.kind.where(nodes.kind == "outfall", "inlet"), inlet_type="curb", **street)
    nodes.to_file(folder / "inlets.gpkg", engine="fiona")


class Watch(QgsProcessingFeedback):
    """Times each wait, and samples the stack to say where it was spent."""

    def __init__(self) -> None:
        super().__init__()
        self.start = self.last = time.process_time()
        self.waits: list[tuple[float, Counter[str]]] = []
        self.places: Counter[str] = Counter()
        self.sampled = self.start

    def sample(self, number: int, frame: Any) -> None:
        ours = [
            f"{os.path.relpath(f.f_code.co_filename, ROOT)}:{line}"
            for f, line in traceback.walk_stack(frame)
            if f.f_code.co_filename.startswith(str(ROOT)) and ".venv" not in f.f_code.co_filename
        ]
        now = time.process_time()
        self.places[" < ".join(ours[:3])] += round(1000 * (now - self.sampled))
        self.sampled = now

    def isCanceled(self) -> bool:
        now = time.process_time()
        if now - self.last > LIMIT / 20:
            self.waits.append((now - self.last, self.places))
        self.last, self.places = now, Counter()
        return False


def longest_wait(case: str, folder: Path, scale: float) -> float:
    algorithm = QgsApplication.processingRegistry().createAlgorithmById(f"gradeline:{case.split(':')[0]}")
    values = {
        name: str(folder / value) if "." in str(value) else value for name, value in CASES[case].items()
    }
    for output in algorithm.destinationParameterDefinitions():
        ending = "gpkg" if output.type() == "sink" else output.defaultFileExtension()
        file = f"{case.replace(':', '_')}.{output.name().lower()}.{ending}"
        values.setdefault(output.name(), str(folder / file))
    context, watch = QgsProcessingContext(), Watch()
    signal.signal(signal.SIGPROF, watch.sample)
    signal.siginterrupt(signal.SIGPROF, False)
    signal.setitimer(signal.ITIMER_PROF, 0.05, 0.05)
    _, succeeded = algorithm.run(values, context, watch)
    signal.setitimer(signal.ITIMER_PROF, 0)
    watch.isCanceled()
    if not succeeded:
        print(f"{case} failed:\n{watch.textLog()}", flush=True)
        return float("inf")
    waits = sorted(watch.waits, key=lambda wait: -wait[0]) or [(0.0, Counter())]
    print(f"{case:<28}{watch.last - watch.start:6.1f} s, cancel within {waits[0][0]:.1f} s")
    for seconds, places in [waits[0], *(wait for wait in waits[1:8] if wait[0] > 0.75 * LIMIT * scale)]:
        for row, (place, spent) in enumerate(places.most_common(3)):
            print(f"{'' if row else f'{seconds:.1f} s:':>10} {spent / 1000:.1f} s in {place}")
    sys.stdout.flush()
    return waits[0][0]


def main() -> int:
    import gradeline

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=", ".join(CASES))
    parser.add_argument("--scale", type=float, default=1, help="multiplies the number of features and cells")
    parser.add_argument("--folder", type=Path, help="keeps the inputs and outputs for another run")
    options = parser.parse_args()
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    app, plugin = QgsApplication([], True), gradeline.classFactory(None)
    app.initQgis()
    plugin.initProcessing()
    with tempfile.TemporaryDirectory() as scratch:
        folder = (options.folder or Path(scratch)).resolve()
        folder.mkdir(exist_ok=True)
        if not (folder / "basins.gpkg").exists():
            generate(folder, options.scale)
        waits = []
        for case in options.cases or CASES:
            if case == "inlets" and not (folder / "inlets.gpkg").exists():
                make_inlets(folder)
            waits.append(longest_wait(case, folder, options.scale))
    app.exitQgis()
    return int(max(waits) > LIMIT)


if __name__ == "__main__":
    import_gradeline()
    sys.exit(main())
