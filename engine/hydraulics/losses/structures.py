"""What meets at each node, and the flow there as the backwater calculation reaches it."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from ...fields import network as f
from ...network.graph import best_of
from ...network.network import Network
from ...roots import bisect
from ...units import GRAVITY
from ..profile import Reaches
from ..uniform import velocity_head

STRAIGHT = 2.0  # degrees: a smaller deflection is no bend
SAME = 0.005  # flows or areas that differ by a smaller share are equal


class Structures:
    """One value a node. The outlet is the link that takes most flow away, and the main the one that brings most."""

    def __init__(self, network: Network, reaches: Reaches, q: np.ndarray) -> None:
        self.network, self.reaches, self.q = network, reaches, q
        graph, kind = network.graph, network.node_kind
        known_q = np.nan_to_num(q)
        self.area = np.where(network.is_channel, np.nan, network.sections.full.area * network.barrels)
        self.outlet = best_of(graph.start, graph.count, -known_q, -self.area, network.rank)
        flowing = q != 0
        candidates = np.flatnonzero(
            flowing & ~(network.is_connector & (graph.total_in(flowing)[graph.end] > 1))
        )
        keys = (-known_q[candidates].round(9), network.angle[candidates], network.rank[candidates])
        best = best_of(graph.end[candidates], graph.count, *keys)
        self.has_main = best >= 0
        self.main = np.append(candidates, -1)[best]
        self.is_main = self.main[graph.end] == np.arange(len(q))

        self.head = graph.total_in(flowing) == 0
        self.q_out = graph.total_out(known_q)
        self.q_side = graph.total_in(np.where(self.is_main, 0.0, known_q))
        self.q_main = np.where(self.has_main, q[self.main], 0.0)
        self.q_main = np.where(np.isnan(self.q_main), np.maximum(self.q_out - self.q_side, 0), self.q_main)
        self.q_surface = np.maximum(self.q_out - self.q_side - self.q_main, 0.0)
        self.joins = ~self.head & (self.q_side + self.q_surface > SAME * self.q_out)
        self.angle = np.where(self.has_main, network.angle[self.main], 0.0)
        self.bent = self.angle > STRAIGHT
        self.growth = np.sqrt(self.area[self.outlet] / self.area[self.main])  # D2/D1 of equal circles
        self.resized = self.has_main & ~self.joins & (np.abs(self.growth - 1) > SAME)

        self.blind = (kind == f.JUNCTION) | (kind == f.TRANSITION)
        self.inlet = kind == f.INLET
        self.into_channel = (self.outlet >= 0) & network.is_channel[self.outlet]
        self.from_channel = ~self.into_channel & self.has_main & network.is_channel[self.main]
        self.enclosed = (self.outlet >= 0) & ~self.into_channel & ~self.from_channel


class Meeting:
    """The nodes of one level, once the flow in their outlets is known.

    As in the manuals, 2 is the outlet and 1 the main. A link that enters is taken at the depth that the
    outlet's HGL gives it, and no less than critical, so that every loss can be checked by hand in one pass.
    """

    def __init__(
        self,
        s: Structures,
        nodes: np.ndarray,
        entering: np.ndarray,
        hgl: np.ndarray,
        area: np.ndarray,
        fast: np.ndarray,
    ) -> None:
        """`hgl`, `area` (of all barrels) and `fast` (supercritical) are of each node's outlet, where it starts."""
        self.nodes, self.entering, self.hgl2, self.a2, self.fast = (
            nodes,
            entering,
            hgl,
            np.maximum(area, 1e-12),
            fast,
        )
        network = s.network
        self.outlet = s.outlet[nodes]
        self.q2 = s.q[self.outlet]
        self.v2 = self.q2 / self.a2
        self.hv2 = velocity_head(self.v2)
        self.egl2 = hgl + self.hv2
        self.full2 = hgl >= network.inv_up[self.outlet] + network.sections.crown[self.outlet] - 1e-6

        # Each entering link's place in `nodes`.
        self.at = at = nodes.searchsorted(network.graph.end[entering])
        self.is_main = main = s.is_main[entering]
        depth = np.fmax(hgl[at] - network.inv_dn[entering], s.reaches.critical[entering])
        sections = network.sections.take(entering)
        area_in = sections.wet(depth).area * network.barrels[entering]
        # A link that lacks a size or a flow brings no momentum, unless it is the main: that is like the outlet.
        self.v_in = np.nan_to_num(s.q[entering] / np.maximum(area_in, 1e-12))
        self.a1, self.full1 = self.a2.copy(), self.full2.copy()
        sized = main & (area_in > 0)
        self.a1[at[sized]], self.full1[at[sized]] = area_in[sized], (depth >= sections.crown)[sized]
        # At a split, the outlet carries only its share of each flow.
        self.part = self.q2 / np.maximum(s.q_out[nodes], 1e-100)
        self.q1 = s.q_main[nodes] * self.part
        self.v1 = s.q_main[nodes] / self.a1
        self.hv1 = velocity_head(self.v1)
        push = np.nan_to_num(s.q[entering]) * self.v_in * np.cos(np.radians(network.angle[entering]))
        self.side_momentum = self.total(np.where(main, 0.0, push)) * self.part

    def total(self, values: np.ndarray) -> np.ndarray:
        """The sum at each node over the links that enter it."""
        return np.bincount(self.at, values, len(self.nodes))

    def thompson(self, q1: np.ndarray, v1: np.ndarray) -> np.ndarray:
        """The energy lost at a junction, by momentum; never a gain.

        Maricopa Hydraulics Manual, Equation 4.10b; Marana Drainage Manual, Appendix B, Equations 10.34 to 10.36.
        """
        rise = 2 * (self.q2 * self.v2 - q1 * v1 - self.side_momentum) / (GRAVITY * (self.a1 + self.a2))
        return np.maximum(rise + velocity_head(v1) - self.hv2, 0.0)

    def confluence(self, s: Structures) -> np.ndarray:
        """Thompson's loss, with the links that enter at the level that it gives them.

        A channel's area grows with that level, where a full pipe's does not. This balances the Marana Drainage
        Manual's Equation 8.24 (Appendix B) for a short junction.
        """
        network, entering, at, main = s.network, self.entering, self.at, self.is_main
        sections, q = network.sections.take(entering), np.nan_to_num(s.q[entering])
        floor, critical = self.hgl2[at] - network.inv_dn[entering], s.reaches.critical[entering]
        along = np.where(main, 1.0, np.cos(np.radians(network.angle[entering])))

        def balance(rise: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            area = sections.wet(np.fmax(floor + rise[at], critical)).area * network.barrels[entering]
            sized = main & (area > 0)
            a1 = self.a2.copy()
            a1[at[sized]] = area[sized]
            v1 = s.q_main[self.nodes] / a1
            push = np.nan_to_num(q * q / np.maximum(area, 1e-12)) * along * ~main
            gained = self.q2 * self.v2 - self.q1 * v1 - self.total(push) * self.part
            return 2 * gained / (GRAVITY * (a1 + self.a2)), v1

        # No inflow's momentum can oppose the outlet by more than it has at the outlet's level.
        most = 2 * (self.q2 * self.v2 + self.total(q * self.v_in)) / (GRAVITY * self.a2)
        least = np.minimum(balance(0 * most)[0], 0.0)
        rise = bisect(lambda rise: rise - balance(rise)[0], 2 * least, most, steps=20)
        return np.maximum(rise + velocity_head(balance(rise)[1]) - self.hv2, 0.0)


@dataclass
class Outcome:
    """A link that enters starts at the higher of the HGL `level` and the depth that has the EGL `energy`."""

    hgl: np.ndarray  # one a node
    egl: np.ndarray
    level: np.ndarray  # one a link that enters; minus infinity where it does not apply
    energy: np.ndarray
    losses: dict[str, np.ndarray] = field(default_factory=dict)  # one a node, by field name

    def overlay(self, other: Outcome, where: np.ndarray, at: np.ndarray) -> None:
        """Takes the other outcome at some of the nodes."""
        self.hgl, self.egl = np.where(where, other.hgl, self.hgl), np.where(where, other.egl, self.egl)
        self.level = np.where(where[at], other.level, self.level)
        self.energy = np.where(where[at], other.energy, self.energy)
        names = {*self.losses, *other.losses}
        self.losses = {
            name: np.where(where, other.losses.get(name, 0.0), self.losses.get(name, 0.0)) for name in names
        }
