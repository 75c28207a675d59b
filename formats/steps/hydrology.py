"""Rainfall, subbasin parameters, times of concentration and runoff."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from ...engine.errors import InputError
from ...engine.fields import parameters as f

if TYPE_CHECKING:
    from ...engine.hydrology.concentration import Concentration
    from ...engine.hydrology.rainfall import Rainfall
    from ...engine.hydrology.runoff import Runoff
    from ...engine.layer import Layer
    from ...engine.raster import Raster
    from .inputs import Inputs


def read_rainfall(job: Inputs) -> Rainfall | None:
    """None if no file was given. Read the main layer first, since it may set the units."""
    from ..rainfall import load_rainfall

    table = job.cells("RAINFALL")
    if table is None:
        return None
    options = (job.word(f"RAINFALL_{name}") for name in ("ESTIMATE", "KIND", "UNITS"))
    return load_rainfall(job.run, table, *options)


def required_rainfall(job: Inputs) -> Rainfall:
    rainfall = read_rainfall(job)
    if rainfall is None:
        raise InputError("RAINFALL is needed, but no file was given for it.")
    return rainfall


def read_landuse(job: Inputs) -> Layer | Raster | None:
    if job.given("LANDUSE") and job.given("LANDUSE_RASTER"):
        raise InputError("Both LANDUSE and LANDUSE_RASTER are given. Keep one.")
    return job.raster("LANDUSE_RASTER") or job.optional_layer("LANDUSE", only=[f.LANDUSE])


def run_create_lookup(job: Inputs) -> tuple[Layer, Layer]:
    """The lookup to fill in, and the cover classes."""
    from ...engine.hydrology.parameters.starter import cover_classes, starter_lookup
    from ..covers import built_in_tables

    subbasins = job.optional_layer("SUBBASINS")
    landuse = read_landuse(job)
    if landuse is None:
        raise InputError("A lookup is made from land use. Give LANDUSE or LANDUSE_RASTER.")
    tables = built_in_tables()
    return starter_lookup(job.run, landuse, subbasins, tables), cover_classes(job.run, tables)


def run_subbasin_parameters(job: Inputs) -> tuple[Layer, Layer]:
    """The subbasins with their composites, and the worksheet."""
    from ...engine.hydrology.parameters.composites import Options, subbasin_parameters
    from ...engine.hydrology.parameters.ground import Ground
    from ..covers import built_in_tables
    from ..ssurgo import read_ssurgo

    subbasins = job.layer("SUBBASINS")
    ssurgo = job.path("SSURGO")
    if ssurgo and job.given("SOIL_TABLE"):
        raise InputError("Both SSURGO and SOIL_TABLE are given. Keep one.")
    ground = Ground(
        soils=job.optional_layer("SOILS", only=[*f.SOIL_FIELDS, f.MUNAME, f.MUSYM, f.PSIF]),
        soil_table=read_ssurgo(ssurgo, job.run.tick) if ssurgo else job.table("SOIL_TABLE", f.MUKEY),
        lookup=job.table("LOOKUP", f.CODE),
        landuse=read_landuse(job),
        impervious=job.raster("IMPERVIOUS_RASTER"),
        dem=job.raster("DEM"),
    )
    options = Options(
        return_period=job.number("RETURN_PERIOD"),
        xksat_mean=job.word("XKSAT_MEAN"),
        dual_groups=job.word("DUAL_GROUPS"),
        fallback_group=job.word("FALLBACK_GROUP"),
        antecedent=job.word("ANTECEDENT"),
        c_method=job.word("C_METHOD"),
        land_slope=job.number("LAND_SLOPE"),
        rainfall=read_rainfall(job) if job.word("C_METHOD") == "cn" else None,
    )
    return subbasin_parameters(job.run, subbasins, ground, built_in_tables(), options)


def run_time_of_concentration(job: Inputs, subbasins: Layer) -> Concentration:
    from ...engine.hydrology.concentration import TcOptions, time_of_concentration

    paths = job.layer("FLOW_PATHS")
    surface, z_unit = job.word("SHALLOW_SURFACE"), job.word("FLOW_PATH_Z_UNITS")
    options = TcOptions(
        method=job.word("TC_METHOD"),
        return_period=job.number("RETURN_PERIOD"),
        sheet_rain=job.number("SHEET_RAINFALL"),
        sheet_length=job.number("SHEET_LENGTH"),
        sheet_n=job.number("SHEET_N"),
        surface=None if surface == "from_field" else surface,
        z_unit=None if z_unit == "as_units" else z_unit,
        crs_unit=job.crs_unit(paths.crs),
    )
    return time_of_concentration(job.run, subbasins, paths, read_rainfall(job), job.raster("DEM"), options)


def run_runoff(job: Inputs, subbasins: Layer, hydrographs: bool = False) -> Runoff:
    from ...engine.hydrology.runoff import RunoffOptions, subbasin_runoff

    options = RunoffOptions(
        method=job.word("RUNOFF_METHOD"),
        return_period=job.number("RETURN_PERIOD"),
        return_periods=read_years(job, "RETURN_PERIODS"),
        storm_duration=job.number("STORM_DURATION"),
        storm_type=job.word("STORM_TYPE"),
        areal_factor=job.number("AREAL_FACTOR") or 1.0,
        hydrographs=hydrographs,
    )
    return subbasin_runoff(job.run, subbasins, required_rainfall(job), options)


def read_years(job: Inputs, name: str) -> list[float]:
    text = job.text(name) or ""
    items = re.findall(r"[^\s,;]+", re.sub(r"[\s-]*(years?|yrs?)", "", text.casefold()))
    for item in items:
        if not re.fullmatch(r"[1-9]\d*(\.\d+)?|0?\.\d*[1-9]\d*", item):
            raise InputError(f"{name} has '{item}'. List the years as numbers, such as 2, 10, 100.")
    return [float(item) for item in items]
