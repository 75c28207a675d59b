"""gradeline:scour"""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..engine.fields import channels, scour
from ..formats.steps.channels import run_scour
from ..processing_provider.form import Form
from ..ui.styles.scour import style_erosion_zones, style_scour
from .base import CHANNELS, Algorithm, add_fields
from .channels import CHANNEL_FIELDS, add_slope_flag

if TYPE_CHECKING:
    from ..processing_provider.job import Job


def add_scour_inputs(form: Form) -> None:
    help = "For channels with no wash_class. It sets the least toe-down, the thalweg and the Santa Cruz allowance."
    form.choice("WATERCOURSE", "Class of watercourse", scour.WATERCOURSES, advanced=False, help=help)


class Scour(Algorithm):
    """Computes scour depths, the design toe-down and grade controls for channels with erodible beds.

    It follows Tucson's method, which Marana adopts: general, antidune, bend, thalweg, pier, embankment and
    drop scour in uniform flow, and the equilibrium slope. The lateral-erosion zones follow Maricopa County's.
    In a network, culverts get the scour hole at their outlet, as from gradeline:culverts.

    A channel fails when its toe_prov is too shallow, or its gc_prov leaves grade controls too far apart.
    Without those fields it is computed, but not checked.
    """

    NAME = "scour"
    TITLE = "Scour"
    GROUP = CHANNELS

    def add_inputs(self, form: Form) -> None:
        reads = (*CHANNEL_FIELDS.values(), channels.LINING, *scour.INPUTS)
        form.layer(
            "CHANNELS", "Channels", "line", reads, essential=True, help="Channel lines, or a network's links."
        )
        add_scour_inputs(form)
        add_fields(form, "CHANNELS", CHANNEL_FIELDS)
        add_slope_flag(form)

    def add_outputs(self, form: Form) -> None:
        form.output("OUTPUT", "Scour", "line", [scour.SCOUR])
        form.output(
            "EROSION_ZONES", "Lateral-erosion zones", "polygon", [scour.EROSION_ZONES], by_default=False
        )

    def execute(self, job: Job) -> None:
        results = run_scour(job, job.layer("CHANNELS"))
        job.write("OUTPUT", results.links, style_scour)
        if results.zones is not None:
            job.write("EROSION_ZONES", results.zones, style_erosion_zones)
