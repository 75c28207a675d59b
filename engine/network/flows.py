"""Design flows down a network: the Rational method (Maricopa Hydraulics Manual, 4.6), plus known inflows."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..errors import InputError
from ..fields import network as f
from ..fields.flows import LINK_FLOWS, NODE_FLOWS
from ..fields.subbasins import SUB_ID, TC
from ..findings import ERROR, INFO, WARNING, Amount
from ..hydrology.rainfall import Rainfall
from ..hydrology.subbasins import runoff_coefficient, subbasin_area
from ..layer import Layer
from ..reader import Reader
from ..results import with_results
from ..run import Run
from ..units import FLOW, MINUTES
from .attach import attach_subbasins
from .graph import listing
from .network import Network
from .reports import report_loops
from .splits import split_shares
from .travel import TravelVelocity

Storm = Callable[[np.ndarray], np.ndarray]  # intensity (in/h) by duration (min)


@dataclass
class Loads:
    """What enters at each node, or all that has reached it. NaN is a flow that is not known."""

    area: np.ndarray
    ca: np.ndarray
    tc: np.ndarray  # zero where there is no area
    peak: np.ndarray  # the Rational flow
    known: np.ndarray

    def raise_peak(self, nodes: Any, storm: Storm) -> None:
        """Q = C i A, in cfs, but never under the peak of a part of the area."""
        ca, floor = self.ca[nodes], self.peak[nodes]
        self.peak[nodes] = np.where(ca == 0, floor, np.maximum(ca * storm(self.tc[nodes]), floor))


def design_flows(
    run: Run,
    links: Layer,
    nodes: Layer,
    subbasins: Layer | None = None,
    rainfall: Rainfall | None = None,
    return_period: float | None = None,
    minimum_tc: float | None = None,
) -> tuple[Layer, Layer]:
    network = Network(run, links, nodes)
    area, ca, tc, peak = np.zeros((4, len(nodes)))
    local = Loads(area, ca, tc, peak, _known_inflows(run, network))
    names, storm, years = None, None, return_period
    if subbasins is not None:
        if rainfall is None:
            raise InputError("SUBBASINS need RAINFALL to give flows. Add an Atlas 14 file or an IDF table.")
        years = run.setting("flows.design_storm", return_period)
        storm = _storm(rainfall, years)
        names = _add_subbasins(
            run, network, Reader(run, subbasins, SUB_ID, "S"), local, storm, years, minimum_tc
        )
    elif not (local.known != 0).any():
        raise InputError(
            f"There is no flow to route. Give SUBBASINS and RAINFALL, or fill the field 'inflow' of '{nodes.name}'."
        )
    report_loops(run, network.graph, network.links.places)
    share = split_shares(run, network)
    with run.part(0.2, 1):
        total, speed, minutes = route(run, network, local, share, storm)

    tc = np.where(total.area > 0, total.tc, np.nan)
    timing = {"tc": tc, "intensity": tc if storm is None else storm(tc)}
    amounts = {
        "area": total.area,
        "ca": total.ca,
        "q_rational": total.peak,
        "q_known": total.known,
        "q": total.peak + total.known,
    }
    start = network.graph.start
    on_link = {name: values[start] for name, values in timing.items()} | {
        name: values[start] * share for name, values in amounts.items()
    }
    on_link |= {
        "share": share,
        "v_travel": speed,
        "t_travel": minutes,
        "ret_period": years,
    }
    at_node = timing | amounts | {"subbasins": names, "ca_local": local.ca, "ret_period": years}
    at_node |= {"tc_local": np.where(local.area > 0, local.tc, np.nan), "q_local": local.peak + local.known}
    if rainfall is not None and years is not None:
        _report_rational(run, network, at_node, rainfall.span(years))
    _report_links(run, network, on_link)
    return with_results(links, LINK_FLOWS, on_link, run.units), with_results(
        nodes, NODE_FLOWS, at_node, run.units
    )


def route(
    run: Run, network: Network, local: Loads, share: np.ndarray, storm: Storm | None
) -> tuple[Loads, np.ndarray, np.ndarray]:
    """All that reaches each node, and each link's velocity and travel time."""
    graph = network.graph
    total = Loads(*(values.copy() for values in vars(local).values()))
    for values in vars(total).values():
        values[graph.end[graph.loop >= 0]] = np.nan
    speed, minutes = np.full((2, len(share)), np.nan)
    length = (
        network.length if run.setting("flows.connector_travel") else network.length * ~network.is_connector
    )
    travel = TravelVelocity(network, run.setting("flows.travel_velocity") == "normal") if storm else None
    with np.errstate(invalid="ignore"):
        for done, (nodes, links, _) in enumerate(reversed(graph.levels)):
            run.progress(done / len(graph.levels))
            above, below, part = graph.start[links], graph.end[links], share[links]
            np.add.at(total.known, below, total.known[above] * part)
            if storm is None or travel is None:
                continue
            total.raise_peak(nodes, storm)
            speed[links] = travel.at(links, (total.peak[above] + total.known[above]) * part)
            minutes[links] = length[links] / speed[links] / 60
            arrival = total.tc[above] + np.fmax(minutes[links], 0.0)
            np.add.at(total.area, below, total.area[above] * part)
            np.add.at(total.ca, below, total.ca[above] * part)
            np.maximum.at(total.tc, below, np.where(total.area[above] * part > 0, arrival, 0.0))
            np.maximum.at(total.peak, below, total.peak[above] * part)
    return total, speed, minutes


def stated_inflows(nodes: Reader) -> np.ndarray:
    """Zero where none is given, and NaN where one is given that cannot be read."""
    inflow = nodes.number(f.INFLOW, minimum=0, default=0)
    inflow[pd.isna(nodes.text(f.INFLOW)) & pd.notna(nodes.text(f.BAD_INFLOW))] = np.nan
    return inflow


def _known_inflows(run: Run, network: Network) -> np.ndarray:
    nodes, inflow = network.nodes, stated_inflows(network.nodes)
    message = "The inflow at {id} cannot be read, so no flow is known below it."
    run.findings.add(ERROR, "flows.missing_data", nodes.places, np.isnan(inflow), message)
    return inflow


def _storm(rainfall: Rainfall, years: float) -> Storm:
    return lambda minutes: rainfall.intensity(np.maximum(minutes, 1e-9), years)


def _add_subbasins(
    run: Run,
    network: Network,
    subbasins: Reader,
    local: Loads,
    storm: Storm,
    years: float,
    minimum_tc: float | None,
) -> np.ndarray:
    """Adds each subbasin to its node's loads, and returns the names at each node."""
    add, places = run.findings.add, subbasins.places
    area, c = subbasin_area(subbasins), runoff_coefficient(subbasins, years)
    minimum = run.setting("flows.minimum_tc", minimum_tc, MINUTES)
    tc, least = subbasins.number(TC, minimum=0), Amount(minimum, MINUTES)
    add(
        WARNING,
        "flows.tc_assumed",
        places,
        np.isnan(tc),
        "{id} has no tc, so the minimum of {value} is assumed.",
        value=least,
    )
    message = "{id} has a tc of {value}, so the minimum of {allowed} is used."
    add(INFO, "flows.minimum_tc", places, tc < minimum, message, value=Amount(tc, MINUTES), allowed=least)
    message = "{id} has no {value}, so no flow is known below it."
    add(
        ERROR,
        "flows.missing_data",
        places,
        np.isnan(c * area),
        message,
        value=np.where(np.isnan(area), "area", "c"),
    )

    node = attach_subbasins(run, network, subbasins)
    node, ids, area, ca, tc = (
        values[node >= 0] for values in (node, subbasins.ids, area, c * area, np.fmax(tc, minimum))
    )
    np.add.at(local.area, node, area)
    np.add.at(local.ca, node, ca)
    np.maximum.at(local.tc, node, tc)
    np.fmax.at(local.peak, node, ca * storm(tc))
    local.raise_peak(slice(None), storm)
    names = np.full(len(local.area), None, dtype=object)
    for at, members in pd.Series(node).groupby(node).indices.items():
        names[at] = listing(ids[members])
    return names


def _report_rational(
    run: Run, network: Network, values: dict[str, Any], durations: tuple[float, float]
) -> None:
    add, places = run.findings.add, network.nodes.places
    add(
        ERROR,
        "flows.outside_rainfall",
        places,
        (values["ca"] > 0) & np.isnan(values["intensity"]),
        "The time of concentration at {id} is {value}, but the rainfall table runs from {low} to {allowed}. "
        "Extend the table, or set MINIMUM_TC.",
        value=Amount(values["tc"], MINUTES),
        low=Amount(durations[0], MINUTES),
        allowed=Amount(durations[1], MINUTES),
    )
    peak, whole = values["q_rational"], values["ca"] * values["intensity"]
    message = "The flow at {id} is held at {value}, the peak from part of its area. The whole area gives only {whole}."
    add(
        INFO,
        "flows.held",
        places,
        peak > whole * 1.02,
        message,
        value=Amount(peak, FLOW),
        whole=Amount(whole, FLOW),
    )


def _report_links(run: Run, network: Network, values: dict[str, Any]) -> None:
    add, places, q = run.findings.add, network.links.places, values["q"]
    add(
        WARNING, "flows.unknown", places, np.isnan(q), "{id} has no design flow, because of a fault upstream."
    )
    if LINK_FLOWS.marker not in network.links.layer.attrs:
        stated = network.links.number(f.Q, minimum=0)
        message = "{id} came with a q of {allowed}, which gives way to the {value} computed for it."
        terms: dict[str, Any] = {"value": Amount(q, FLOW), "allowed": Amount(stated, FLOW)}
        add(WARNING, "flows.q_replaced", places, stated > 1.02 * q, message, **terms)
    add(WARNING, "flows.none", places, q == 0, "No subbasin or inflow reaches {id}, so its flow is 0.")
    message = (
        "{id} has no size or fall to give a velocity. Its travel time is taken as 0, which errs towards "
        "more flow."
    )
    add(
        WARNING,
        "flows.travel_time",
        places,
        (values["ca"] > 0) & (q > 0) & np.isnan(values["t_travel"]),
        message,
    )
