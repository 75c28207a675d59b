"""How flow divides where more than one link leaves a node."""

from __future__ import annotations

import numpy as np

from ..fields.network import SPLIT
from ..findings import ERROR, INFO, WARNING
from ..hydraulics.uniform import capacity
from ..run import Run
from .network import Network
from .typed import unreadable


def split_shares(run: Run, network: Network) -> np.ndarray:
    """Each link's share of the flow at its upstream node. The shares at a node add up to 1.

    A link's `split` is its share. The others divide the rest by their capacity running full; by conveyance
    where one of them does not fall; and equally where one has no size.
    """
    graph, sections = network.graph, network.sections
    dividing = graph.links_out[graph.start] > 1
    if not dividing.any():
        return np.ones(len(dividing))

    def at_node(values: np.ndarray) -> np.ndarray:
        return graph.total_out(values)[graph.start]

    stated = np.where(dividing, network.links.number(SPLIT, 0, 1), np.nan)
    free = np.isnan(stated)
    weight, rule = np.ones(len(free)), np.full(len(free), "equal shares", dtype=object)
    for name, values in (
        ("conveyance", sections.conveyance(sections.full, network.n) * network.barrels),
        ("full-flow capacity", capacity(sections, network.n, network.slope) * network.barrels),
    ):
        usable = at_node(free & np.isnan(values)) == 0
        weight[usable], rule[usable] = values[usable], name
    weight[~free] = 0.0
    rest = np.maximum(1 - at_node(np.nan_to_num(stated)), 0)
    share = np.where(free, rest * weight / np.maximum(at_node(weight), 1e-100), stated)
    total = at_node(share)
    share = np.where(total > 0, share / np.maximum(total, 1e-100), 1 / graph.links_out[graph.start])

    add, places = run.findings.add, network.links.places
    unread = dividing & unreadable(network.links, SPLIT, stated)
    message = "The split of {id} cannot be read, so no flow is known below its upstream node."
    add(ERROR, "flows.missing_data", places, unread, message)
    share[at_node(unread) > 0] = np.nan
    message = (
        "The splits at the top of {id} add up to {value}, not 1. They are scaled so that no flow is lost."
    )
    add(WARNING, "flows.split_scaled", places, np.abs(total - 1) > 1e-6, message, value=total)
    message = (
        "{id} takes {value} of the flow at its upstream node, by {how}. Its field 'split' overrides this."
    )
    add(INFO, "flows.split", places, dividing & free & ~np.isnan(share), message, value=share, how=rule)
    return share
