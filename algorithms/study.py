"""gradeline:study"""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..formats.steps.study import run_all_steps
from ..processing_provider.form import Form
from ..ui.styles.study import STUDY_STYLES
from .base import STUDY, Algorithm
from .buildnetwork import add_network_inputs
from .channels import add_channel_inputs
from .checkcriteria import add_criteria_inputs
from .designflows import add_flow_inputs
from .detention import add_detention_inputs
from .hgl import add_hgl_inputs
from .inlets import add_inlet_inputs
from .policyareas import add_keep, add_policy_layers
from .report import HTML_OR_PDF, add_other_formats, add_project_name
from .retention import add_retention_inputs
from .runoff import add_runoff_inputs
from .scour import add_scour_inputs
from .sizepipes import add_size_inputs
from .subbasinparameters import add_subbasin_inputs
from .timeofconcentration import add_concentration_inputs

if TYPE_CHECKING:
    from ..processing_provider.job import Job


class Study(Algorithm):
    """Runs the whole chain, from soils and land use to the hydraulic grade line, into one styled GeoPackage.

    Each step runs where its layers are given. Soils and land use give the subbasins their C, CN and
    Green-Ampt parameters; without them, the subbasins' own c is used. Pipes, channels and structures become
    a network, which carries the subbasins' runoff and any known inflows. Inlets that have a type,
    channels, culverts, retention sites and detention basins are each analysed. Last, all are checked against
    the manual, and the table compliance sums that up.

    Policy areas, sites, basins, pipe sizing and the choice of fields are among the advanced parameters. Choose a
    policy area to report on that area alone. Water from outside it still arrives.

    The report sets out the calculations for review. The table run records what made the study.

    Read the findings before you rely on the numbers: they hold all that was assumed, repaired or skipped.
    """

    NAME = "study"
    TITLE = "Drainage study"
    GROUP = STUDY
    SHOWN = (
        *("SUBBASINS", "SOILS", "LANDUSE", "LOOKUP", "RAINFALL"),
        *("PIPES", "CHANNELS", "CULVERTS", "STRUCTURES", "INLETS", "OUTFALLS"),
        *("CRITERIA", "UNITS", "RETURN_PERIOD"),
    )

    def add_inputs(self, form: Form) -> None:
        add_policy_layers(form)
        add_keep(form, "Policy area to report on")
        add_hgl_inputs(form)
        add_subbasin_inputs(form, essential=False)
        add_flow_inputs(form)
        add_network_inputs(form)
        add_concentration_inputs(form, essential=False)
        add_runoff_inputs(form, essential=False)
        add_retention_inputs(form, essential=False)
        add_detention_inputs(form, essential=False)
        with form.all_advanced():
            add_inlet_inputs(form, "INLETS")
            form.flag("SIZE_PIPES", "Size the pipes", help="Otherwise they are checked as they are.")
            add_size_inputs(form)
            add_channel_inputs(form)
            form.flag("SCOUR", "Compute the scour of channels")
            add_scour_inputs(form)
            add_criteria_inputs(form)

    def add_outputs(self, form: Form) -> None:
        add_project_name(form)
        form.flag("LOAD", "Open the results in the project", default=True)
        form.output_file("OUTPUT", "Study", "GeoPackage (*.gpkg)")
        form.output_file("REPORT", "Report", HTML_OR_PDF)
        add_other_formats(form, "REPORT_PDF")

    def execute(self, job: Job) -> None:
        from ..formats.record import record_tables
        from ..processing_provider.record import run_entries
        from ..processing_provider.report import ReportFiles

        job.geopackage_path("OUTPUT")
        files = ReportFiles(job, "REPORT", "REPORT_PDF")
        with job.run.part(0, 0.85):
            results = run_all_steps(job)
        job.run.progress(0.85)
        layers = {
            **results,
            "findings": job.run.findings.as_layer(),
            **record_tables(job.run, run_entries(job)),
        }
        job.write_geopackage("OUTPUT", layers, STUDY_STYLES)
        with job.run.part(0.9, 1):
            files.write(layers)
