"""The steps whose layers are given, bound to their parameters and run as one chain."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from ...engine.errors import InputError
from ...engine.fields.rainfall import AUTO
from .channels import run_channels, run_culverts, run_scour
from .drains import run_build_network, run_design_flows, run_hgl, run_inlets, run_size_pipes
from .hydrology import run_runoff, run_subbasin_parameters, run_time_of_concentration
from .review import policy_layers, run_check_criteria
from .storage import run_detention, run_retention

if TYPE_CHECKING:
    from ...engine.layer import Layer
    from ...engine.study import Steps
    from .inputs import Inputs


def run_all_steps(job: Inputs) -> dict[str, Layer]:
    """The result layers, by name. The findings stay with the run."""
    from ...engine.study import run_study

    steps, job.run.default_owner = _steps(job), job.word("DEFAULT_OWNER")
    job.optional_layer("PIPES")  # the main layer, where there is one
    return run_study(job.run, steps, job.optional_layer("SUBBASINS"), policy_layers(job), job.word("KEEP"))


def _steps(job: Inputs) -> Steps:
    from ...engine.study import Steps

    def any_given(*names: str) -> bool:
        return any(map(job.given, names))

    has_network = any_given("PIPES", "CHANNELS", "CULVERTS")
    overlay = any_given("SOILS", "LANDUSE", "LANDUSE_RASTER")
    if (overlay or job.given("FLOW_PATHS")) and not job.given("SUBBASINS"):
        raise InputError("Soils, land use and flow paths need SUBBASINS, but no layer was given for it.")
    asked = job.word("RUNOFF_METHOD") != AUTO or job.given("RETURN_PERIODS")
    runoff = asked or (job.given("SUBBASINS") and job.given("RAINFALL") and not has_network)
    return Steps(
        flows=partial(run_design_flows, job),
        hgl=partial(run_size_pipes if job.flag("SIZE_PIPES") else run_hgl, job),
        network=partial(run_build_network, job, with_sections=True) if has_network else None,
        parameters=partial(run_subbasin_parameters, job) if overlay else None,
        concentration=partial(run_time_of_concentration, job) if job.given("FLOW_PATHS") else None,
        runoff=partial(run_runoff, job, hydrographs=job.word("RUNOFF_METHOD").startswith("nrcs"))
        if runoff
        else None,
        runoff_asked=asked,
        inlets=partial(run_inlets, job),
        inlets_asked=any_given("GUTTERS", "INLET_TYPE"),
        designs_inverts=job.flag("SIZE_PIPES") and job.flag("SIZE_INVERTS"),
        channels=partial(run_channels, job),
        scour=partial(run_scour, job) if job.flag("SCOUR") else None,
        culverts=partial(run_culverts, job),
        retention=partial(run_retention, job) if job.given("SITES") else None,
        detention=partial(run_detention, job) if job.given("BASINS") else None,
        review=partial(run_check_criteria, job),
    )
