"""gradeline:profile"""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..engine.errors import InputError
from ..formats.steps.review import PAPER, PROFILE_FILES, run_profile
from ..processing_provider.dependencies import drawing_problem
from ..processing_provider.form import Form
from .base import REVIEW, Algorithm
from .buildnetwork import add_network_layers

if TYPE_CHECKING:
    from ..processing_provider.job import Job


class Profile(Algorithm):
    """Draws ground, inverts, crowns, structures, HGL and EGL from a node or link down to its outfall.

    Give the links and nodes of a study, or of any step from 'Build network' on. With no start, it draws the
    main run of the system that carries the most. Where flow divides, it follows the larger part.

    The HGL is the computed water surface, with its jumps. The ground is straight from rim to rim.
    Whatever is not known is left as a gap. A route of over 2,000 links is drawn as lines alone.
    """

    NAME = "profile"
    TITLE = "Profile"
    GROUP = REVIEW
    SHOWN = ("LINKS", "NODES", "START_NODE", "START_LINK")

    def add_inputs(self, form: Form) -> None:
        add_network_layers(form)
        help = "A node_id. An outfall gives the main run into it."
        form.text("START_NODE", "Start at node", advanced=False, help=help)
        form.text("START_LINK", "Or at link", advanced=False, help="A link_id.")
        form.text("TITLE", "Title", help="Left empty, it names the first and last nodes.")
        form.number("WIDTH", "Width", PAPER, help="5 to 60 in. Left empty, it is 11 in.")
        form.number("HEIGHT", "Height", PAPER, help="3 to 60 in. Left empty, it is 5.5 in.")

    def add_outputs(self, form: Form) -> None:
        form.output_file("OUTPUT", "Profile", PROFILE_FILES)

    def execute(self, job: Job) -> None:
        if problem := drawing_problem():
            raise InputError(problem)
        run_profile(job)
