"""Rainfall, subbasin parameters, times of concentration and runoff."""

from __future__ import annotations

from ..engine.hydrology.rainfall import rainfall_table
from ..formats.steps.hydrology import (
    required_rainfall,
    run_create_lookup,
    run_runoff,
    run_subbasin_parameters,
    run_time_of_concentration,
)
from .call import Call
from .parameters import FIELDS, File, Numbers, Source
from .results import Lookup, Runoff, Subbasins, Table


def rainfall(
    rainfall: Source,
    *,
    rainfall_estimate: str = "auto",
    rainfall_kind: str = "auto",
    rainfall_units: str = "auto",
    criteria: str = "marana",
    criteria_file: File | None = None,
    units: str = "us",
) -> Table:
    """A rainfall file as it is read: depth and intensity by duration and return period.

    It takes a NOAA Atlas 14 CSV, or a table of your own. Other steps take the same file directly.
    """
    with Call(locals()) as call:
        return call.result(Table, table=rainfall_table(call.run, required_rainfall(call)))


def create_lookup(
    landuse: Source | None = None,
    *,
    landuse_raster: File | None = None,
    subbasins: Source | None = None,
    criteria: str = "marana",
    criteria_file: File | None = None,
    units: str = "us",
    **fields: str,
) -> Lookup:
    """A lookup to fill in, with a row for each value in a land use layer or raster.

    With `subbasins`, only the values within them are listed.
    """
    with Call(locals(), FIELDS["createlookup"]) as call:
        lookup, classes = run_create_lookup(call)
        return call.result(Lookup, lookup=lookup, classes=classes)


def subbasin_parameters(
    subbasins: Source,
    *,
    soils: Source | None = None,
    ssurgo: File | None = None,
    soil_table: Source | None = None,
    landuse: Source | None = None,
    landuse_raster: File | None = None,
    lookup: Source | None = None,
    return_period: float | None = None,
    impervious_raster: File | None = None,
    dem: File | None = None,
    dem_units: str = "as_units",
    land_slope: float | None = None,
    c_method: str = "table",
    antecedent: str = "ii",
    dual_groups: str = "undrained",
    fallback_group: str = "none",
    xksat_mean: str = "log",
    rainfall: Source | None = None,
    rainfall_estimate: str = "auto",
    rainfall_kind: str = "auto",
    rainfall_units: str = "auto",
    criteria: str = "marana",
    criteria_file: File | None = None,
    units: str = "us",
    **fields: str,
) -> Subbasins:
    """Each subbasin's composite Rational C, curve number and Green-Ampt parameters.

    Soils and land use are weighted by their exact area. The worksheet has a row for each subbasin, soil and
    land use. `ssurgo` is the tabular folder of a Web Soil Survey download.
    """
    with Call(locals(), FIELDS["subbasinparameters"]) as call:
        found, worksheet = run_subbasin_parameters(call)
        return call.result(Subbasins, subbasins=found, worksheet=worksheet)


def time_of_concentration(
    subbasins: Source,
    flow_paths: Source,
    *,
    tc_method: str = "tr55",
    rainfall: Source | None = None,
    rainfall_estimate: str = "auto",
    rainfall_kind: str = "auto",
    rainfall_units: str = "auto",
    return_period: float | None = None,
    dem: File | None = None,
    dem_units: str = "as_units",
    flow_path_z_units: str = "as_units",
    sheet_rainfall: float | None = None,
    sheet_length: float | None = None,
    sheet_n: float | None = None,
    shallow_surface: str = "from_field",
    criteria: str = "marana",
    criteria_file: File | None = None,
    units: str = "us",
    **fields: str,
) -> Subbasins:
    """Each subbasin's `tc`, by TR-55, the FAA equation or Papadakis-Kazan.

    The worksheet has a line for each segment of the flow paths.
    """
    with Call(locals(), FIELDS["timeofconcentration"]) as call:
        found = run_time_of_concentration(call, call.layer("SUBBASINS"))
        return call.result(Subbasins, subbasins=found.subbasins, worksheet=found.worksheet)


def runoff(
    subbasins: Source,
    rainfall: Source,
    *,
    runoff_method: str = "auto",
    return_period: float | None = None,
    return_periods: Numbers | None = None,
    storm_duration: float | None = None,
    storm_type: str = "ii",
    areal_factor: float | None = None,
    hydrographs: bool = False,
    rainfall_estimate: str = "auto",
    rainfall_kind: str = "auto",
    rainfall_units: str = "auto",
    criteria: str = "marana",
    criteria_file: File | None = None,
    units: str = "us",
    **fields: str,
) -> Runoff:
    """Each subbasin's peak flow and runoff volume, for one return period or several.

    Subbasins need `tc`, and `c`, `cn` or the Green-Ampt parameters. The NRCS methods give `hydrographs` on
    request.
    """
    with Call(locals(), FIELDS["runoff"]) as call:
        found = run_runoff(call, call.layer("SUBBASINS"), hydrographs)
        table = found.hydrographs if hydrographs else None
        return call.result(Runoff, subbasins=found.subbasins, worksheet=found.worksheet, hydrographs=table)
