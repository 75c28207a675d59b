"""The network, its flows, inlets, sizes and grade lines."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ...engine.errors import InputError
from ...engine.fields import inlets
from ...engine.fields.findings import WARNING
from ...engine.units import INCHES
from .channels import add_sections
from .hydrology import read_rainfall

if TYPE_CHECKING:
    from ...engine.layer import Layer
    from .inputs import Inputs

INLET_FIELDS = {
    "INLET_TYPE": inlets.INLET_TYPE,
    "INLET_LOCATION": inlets.LOCATION,
    "INLET_LONG_SLOPE": inlets.LONG_SLOPE,
    "INLET_CROSS_SLOPE": inlets.CROSS_SLOPE,
    "INLET_OPENING_LENGTH": inlets.OPENING_LENGTH,
    "INLET_GRATE_LENGTH": inlets.GRATE_LENGTH,
    "INLET_GRATE_WIDTH": inlets.GRATE_WIDTH,
    "INLET_BYPASS_TO": inlets.BYPASS_TO,
}


def run_build_network(job: Inputs, with_sections: bool = False) -> tuple[Layer, Layer]:
    """`with_sections` gives the channels their points from SECTION_POINTS or the DEM, so that the HGL has them."""
    from ...engine.network.build import BuildOptions, build_network, leave_out

    layers: list[Layer | None] = []
    for one in ("PIPE", "CHANNEL", "CULVERT", "STRUCTURE", "INLET", "OUTFALL"):
        layer = job.optional_layer(f"{one}S", may_be_empty=any(found is not None for found in layers))
        layers.append(
            None if layer is None else leave_out(job.run, layer, job.matches(f"{one}_EXCLUDE", f"{one}S"))
        )
    dem = job.raster("DEM") if any(layer is not None for layer in layers) else None
    options = BuildOptions(
        job.number("TOLERANCE"),
        job.flag("ESTIMATE"),
        job.word("ZERO_ELEVATION"),
        dem.sample if dem else None,
        job.flag("PIPES_UNSIZED"),
    )
    pipes, channels, culverts, structures, inlets, outfalls = layers
    if with_sections and channels is not None:
        channels = add_sections(job, channels)
    return build_network(job.run, pipes, channels, structures, inlets, outfalls, options, culverts)


def run_design_flows(job: Inputs, links: Layer, nodes: Layer, basins: Layer | None) -> tuple[Layer, Layer]:
    from ...engine.network.flows import design_flows

    rainfall = None if basins is None else read_rainfall(job)
    return design_flows(
        job.run, links, nodes, basins, rainfall, job.number("RETURN_PERIOD"), job.number("MINIMUM_TC")
    )


def run_inlets(job: Inputs, links: Layer | None, nodes: Layer) -> tuple[Layer | None, Layer]:
    from ...engine.hydraulics.inlets.capture import InletOptions, compute_inlets

    chosen = {field.name: column for name, field in INLET_FIELDS.items() if (column := job.text(name))}
    options = InletOptions(
        job.word("INLET_CLOGGING"),
        job.number("INLET_MAX_SPREAD"),
        job.number("INLET_MAX_DEPTH"),
        job.number("INLET_TARGET_EFFICIENCY"),
        job.number("GUTTER_TOLERANCE"),
    )
    gutters = job.optional_layer("GUTTERS", may_be_empty=True)
    return compute_inlets(job.run, links, replace(nodes, chosen={**chosen, **nodes.chosen}), gutters, options)


def run_hgl(job: Inputs, links: Layer, nodes: Layer) -> tuple[Layer, Layer]:
    from ...engine.hydraulics.hgl import compute_hgl

    return compute_hgl(job.run, links, nodes, job.word("LOSS_METHOD"), job.word("TAILWATER_RULE"))


def run_size_pipes(job: Inputs, links: Layer, nodes: Layer, locked: Any = None) -> tuple[Layer, Layer]:
    """`locked` is a mask of links to keep, besides those whose field says so."""
    from ...engine.hydraulics.sizing.design import SizeOptions, size_pipes

    options = SizeOptions(
        job.word("SIZE_BASIS"),
        job.word("SIZE_SCOPE"),
        job.flag("SIZE_INVERTS"),
        _catalogue(job),
        job.number("SIZE_MINIMUM"),
        job.number("SIZE_COVER"),
        job.word("LOSS_METHOD"),
        job.word("TAILWATER_RULE"),
    )
    return size_pipes(job.run, links, nodes, options, locked)


def _catalogue(job: Inputs) -> list[float] | None:
    text = job.text("SIZE_CATALOGUE")
    if text is None:
        return None
    if doubtful := re.search(r"\d\d,\d(?!\d)", text):
        message = "In SIZE_CATALOGUE, a comma parts sizes, so '{value}' is two. Write a decimal with a point."
        job.run.findings.note(WARNING, "input.bad_value", message, value=doubtful[0])
    try:
        return [INCHES.to_engine(float(word), job.run.units) for word in re.findall(r"[^\s,;]+", text)]
    except ValueError:
        raise InputError(
            f"SIZE_CATALOGUE cannot be '{text}'. It takes bare numbers, such as: 18, 24, 30."
        ) from None
