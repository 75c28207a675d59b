"""Water levels through a whole network.

A first pass works upstream from the outfalls, a whole level of the network at a time, and finds the
subcritical and pressure levels. A second works downstream, and lays supercritical flow and jumps over them.
"""

from __future__ import annotations

import numpy as np

from ..culverts.open_inlets import OpenInlets
from ..fields import network as f
from ..fields.hgl import LOSS_TERMS, LOSSES
from ..network.graph import Level
from ..network.typed import unreadable
from ..run import Run
from .losses import LossMethod
from .losses.method import Losses
from .losses.structures import Meeting, Structures
from .profile import Profiles, Surface
from .uniform import velocity, velocity_head

BLOCK = 2000  # links whose profile tables are held at once


class Backwater:
    """Depths are above each link's invert, and NaN where they could not be computed."""

    def __init__(self, run: Run, structures: Structures, method: LossMethod, complete: np.ndarray) -> None:
        """`complete` picks the links that have all that a profile needs."""
        self.run, self.s, self.method = run, structures, method
        self.network = network = structures.network
        self.reaches, self.graph = structures.reaches, network.graph
        links, nodes = len(complete), self.graph.count
        self.tailwater = network.nodes.number(f.TAILWATER)
        self.inlets = OpenInlets(structures, with_pipes=isinstance(method, Losses))
        last = np.isnan(self.tailwater) & (self.graph.links_out == 0)
        own = np.where(last[self.graph.end], self.inlets.own_tailwater, np.nan)
        lost = unreadable(network.nodes, f.TAILWATER, self.tailwater)
        lost |= last & (self.graph.total_in(self.inlets.tailwater_unusable) > 0)
        self.unread = {f.TAILWATER.name: lost, **method.unread}  # by field, the nodes that it leaves no level
        self._unknown = np.any(list(self.unread.values()), axis=0)
        np.fmax.at(self.tailwater, self.graph.end, own)
        self._pool = np.full(nodes, np.nan)  # the headwater of an open inlet
        self.up, self.middle, self.down, self.jump = (np.full(links, np.nan) for _ in range(4))
        self.fast_up, self.fast_down = np.zeros(links, dtype=bool), np.zeros(links, dtype=bool)
        self.h_curve, self.h_exit = np.zeros(links), np.zeros(links)
        self.hgl, self.egl = np.full(nodes, np.nan), np.full(nodes, np.nan)
        self.losses = {field.name: np.zeros(nodes) for field in LOSSES}
        self.terms = np.full((len(LOSS_TERMS), nodes), np.nan)
        # The HGL and the EGL that each link starts from.
        self._level, self._energy = np.full(links, np.nan), np.full(links, -np.inf)
        self._area_up = np.full(links, np.nan)
        self._outlet_hgl = np.full(nodes, np.nan)

        self._complete = complete & (self.graph.loop < 0) & ~self.inlets.unusable
        self._complete &= ~self._unknown[self.graph.end]
        self._order = np.concatenate(
            [level.leaving[self._complete[level.leaving]] for level in self.graph.levels]
        )
        self._place = np.full(links, -1)
        self._place[self._order] = np.arange(len(self._order))
        self._block: tuple[int, Profiles] | None = None

    def solve(self) -> Backwater:
        levels = self.graph.levels
        self._start_at_outfalls()
        for done, level in enumerate(levels):
            if level.leaving.size:
                self.run.progress(0.8 * done / len(levels))
                self._work_up_links(level.leaving)
                self._work_through_nodes(level)
        self._settle_nodes()
        with self.run.part(0.8, 1):
            self._lay_supercritical_flow()
        self._settle_outfalls()
        self.hgl[self._unknown] = self.egl[self._unknown] = np.nan
        return self

    def _start_at_outfalls(self) -> None:
        graph = self.graph
        known = ~np.isnan(self.tailwater)
        self.outfall = (graph.links_out == 0) & ((self.network.node_kind == f.OUTFALL) | known)
        links = np.flatnonzero(self.outfall[graph.end])
        water = np.where(known, self.tailwater, -np.inf)[graph.end[links]]
        self._level[links], self.h_exit[links] = self._discharge(links, water)
        # A known level also gives a fresh start where all that leaves a node is a loop.
        links = np.flatnonzero((known & ~self.outfall)[graph.end])
        self._level[links], self.hgl[graph.end[links]] = (self.tailwater[graph.end[links]],) * 2

    def _discharge(self, links: np.ndarray, water: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """A culvert takes its tailwater as it is, and loses all its velocity head, under every method."""
        level, loss = self.method.discharge(links, water)
        return np.where(self.inlets.is_culvert[links], water, level), loss

    def _work_up_links(self, links: np.ndarray) -> None:
        network, reaches = self.network, self.reaches
        links = links[self._complete[links] & ~np.isnan(self._level[links])]
        if not len(links):
            return
        blocks = self._place[links] // BLOCK
        for block in range(blocks[0], blocks[-1] + 1):
            part = links[blocks == block]
            profiles, rows = self._profiles(block), self._place[part] % BLOCK
            critical, length = reaches.critical[part], reaches.length[part]
            down = np.maximum(self._level[part] - network.inv_dn[part], critical)
            by_energy = self._energy[part] > -np.inf
            if by_energy.any():
                energy = (self._energy[part] - network.inv_dn[part])[by_energy]
                down[by_energy] = np.maximum(
                    down[by_energy], profiles.depth_for_energy(rows[by_energy], energy)
                )
            # Only a depth that the EGL sets above critical is a level that a culvert's outlet feels.
            felt = part[by_energy & (down > critical)]
            self._level[felt] = network.inv_dn[felt] + down[by_energy & (down > critical)]
            if self.method.restarts_at_normal_depth:
                down = np.where(network.is_channel[part], down, np.fmax(down, self._uniform_depth(part)))
            both = profiles.upstream(np.tile(rows, 2), np.tile(down, 2), np.concatenate([length, length / 2]))
            self.down[part], self.up[part], self.middle[part] = down, both[: len(part)], both[len(part) :]

        self.fast_up[links] = fast = reaches.steep[links] & (
            self.up[links] <= reaches.critical[links] * (1 + 1e-9)
        )
        pipe = ~network.is_channel[links]
        if self.method.restarts_at_normal_depth:
            above = self.graph.start[links]
            uniform = links[fast & self.s.enclosed[above] & (~self.s.blind[above] | self.s.head[above])]
            self.up[uniform] = reaches.normal[uniform]
        sections = network.sections.take(links)
        area = sections.wet(self.up[links]).area
        curved = self.method.curve_k * network.curve[links] * (pipe & ~fast)
        if curved.any():
            self.h_curve[links] = curved * velocity_head(reaches.q[links] / np.maximum(area, 1e-12))
            self.up[links] += self.h_curve[links]
            area = sections.wet(self.up[links]).area
        self._area_up[links] = area * network.barrels[links]
        if self.inlets.is_culvert[links].any():
            self._work_up_culverts(links[self.inlets.is_culvert[links]])

    def _work_up_culverts(self, links: np.ndarray) -> None:
        flow, network = self.inlets.solve(links, self._level[links]), self.network
        for name in ("up", "middle", "down", "jump", "fast_up", "fast_down"):
            getattr(self, name)[links] = getattr(flow, name)
        sections = network.sections.take(links)
        self._area_up[links] = (
            sections.wet(flow.up).area * self.s.q[links] / np.maximum(flow.q_barrel, 1e-100)
        )
        self.h_curve[links], self.h_exit[links] = (
            0.0,
            velocity_head(velocity(sections, flow.q_barrel, flow.down)),
        )

    def _uniform_depth(self, links: np.ndarray) -> np.ndarray:
        """Normal depth, or the crown of a falling pipe that cannot carry its flow part full."""
        normal = self.reaches.normal[links]
        return np.where(
            np.isnan(normal) & (self.reaches.slope[links] > 0), self.network.sections.crown[links], normal
        )

    def _profiles(self, block: int) -> Profiles:
        if self._block is None or self._block[0] != block:
            self.run.tick()
            self._block = block, Profiles(self.reaches.take(self._order[block * BLOCK : (block + 1) * BLOCK]))
        return self._block[1]

    def _work_through_nodes(self, level: Level) -> None:
        s, network, graph = self.s, self.network, self.graph
        nodes, leaving, entering = level
        outlet = s.outlet[nodes]
        hgl = network.inv_up[outlet] + self.up[outlet]
        if len(leaving) > len(nodes):  # at a split, the water stands as high as any branch needs
            wet = leaving[s.q[leaving] != 0]
            with np.errstate(invalid="ignore"):
                np.maximum.at(hgl, nodes.searchsorted(graph.start[wet]), network.inv_up[wet] + self.up[wet])
        meeting = Meeting(s, nodes, entering, hgl, self._area_up[outlet], self.fast_up[outlet])
        outcome = self.method.solve(meeting)
        self._pool[nodes] = self.inlets.pond(meeting, leaving, outcome)
        start, energy, at = outcome.level, outcome.energy, meeting.at
        discharging = s.into_channel[nodes][at] & ~network.is_channel[entering]
        if discharging.any():
            pipes = entering[discharging]
            start[discharging], self.h_exit[pipes] = self._discharge(pipes, outcome.hgl[at[discharging]])
            energy[discharging] = -np.inf

        known = self.tailwater[nodes]
        lost = np.isnan(outcome.egl)[at]
        self._level[entering] = np.fmax(np.where(lost, np.nan, start), known[at])
        self._energy[entering] = np.where(lost, -np.inf, energy)
        self.hgl[nodes], self.egl[nodes] = np.fmax(outcome.hgl, known), np.fmax(outcome.egl, known)
        self._outlet_hgl[nodes] = hgl
        m, side = meeting, s.q_side[nodes] * meeting.part
        self.terms[:, nodes] = hgl, m.q2, m.a2, m.v2, m.q1, m.a1, m.v1, s.angle[nodes], side, m.side_momentum
        for name, loss in outcome.losses.items():
            self.losses[name][nodes] = loss

    def _settle_nodes(self) -> None:
        """Where losses add to the EGL, a node's HGL is its main's surface, and never above that EGL.

        A manhole or a channel shows the higher of its two sides.
        """
        s = self.s
        nodes = np.flatnonzero(self.method.follows_main & ~np.isnan(self._outlet_hgl))
        main = s.main[nodes]
        surface = np.fmin(self.network.inv_dn[main] + self.down[main], self.egl[nodes])
        surface = np.where(
            s.blind[nodes] & s.enclosed[nodes], surface, np.maximum(surface, self._outlet_hgl[nodes])
        )
        self.hgl[nodes] = np.fmax(surface, np.fmax(self.tailwater, self._pool)[nodes])

    def _lay_supercritical_flow(self) -> None:
        """Fast flow carries on through a node with no chamber. A manhole or an inlet starts it afresh."""
        s, network, graph, reaches = self.s, self.network, self.graph, self.reaches
        node = graph.start
        feeder = s.main[node]
        through = s.blind & s.has_main & (graph.links_out == 1) & np.isnan(self.tailwater)
        through &= network.is_channel[s.main] == network.is_channel[s.outlet]
        fed = through[node] & ~np.isnan(self.up[feeder])
        links = self._order[::-1]
        links = links[~self.inlets.is_culvert[links]]
        links = links[(self.fast_up[links] | fed[links]) & ~np.isnan(self.up[links])]
        tailwater = self.down.copy()
        for first in range(0, len(links), BLOCK):
            part = links[first : first + BLOCK]
            if not (self.fast_up[part] | (fed[part] & self.fast_down[feeder[part]])).any():
                continue
            profiles = Profiles(reaches.take(part))
            rows = np.flatnonzero(self.fast_up[part])
            self._lay(profiles, rows, part[rows], tailwater, self.up[part[rows]])
            chained = np.flatnonzero(fed[part])
            for rows in np.split(chained, np.flatnonzero(np.diff(graph.depth[node[part[chained]]])) + 1):
                self.run.progress(first / len(links))
                rows = rows[self.fast_down[feeder[part[rows]]]]
                if len(rows):
                    here = part[rows]
                    entry = profiles.fast_depth_for_energy(rows, self._arriving_energy(feeder[here], here))
                    swept = here[self._lay(profiles, rows, here, tailwater, entry).fast_up & ~np.isnan(entry)]
                    self._show_outlet(node[swept], swept)

    def _arriving_energy(self, feeder: np.ndarray, links: np.ndarray) -> np.ndarray:
        """The specific energy with which fast flow enters a link, less the losses at the node.

        Flow that joins shares the main's momentum and is taken to bring none, which is the junction's loss.
        """
        network, reaches = self.network, self.reaches
        area = network.sections.take(feeder).wet(self.down[feeder]).area
        speed = (
            reaches.q[feeder] / area * np.minimum(self.s.q[feeder] / np.maximum(self.s.q[links], 1e-100), 1)
        )
        egl = network.inv_dn[feeder] + self.down[feeder] + velocity_head(speed)
        node = self.graph.start[links]
        lost = sum(loss[node] for name, loss in self.losses.items() if name != "h_junction")
        return egl - lost - network.inv_up[links]

    def _lay(
        self,
        profiles: Profiles,
        rows: np.ndarray,
        links: np.ndarray,
        tailwater: np.ndarray,
        entry: np.ndarray,
    ) -> Surface:
        surface = profiles.surface(rows, tailwater[links], entry)
        fast, length = surface.fast_up, self.reaches.length[links]
        middle = profiles.depth_along(rows, surface, length / 2)
        # An open inlet needs its headwater, so fast flow cannot sweep that away: it jumps at the inlet.
        pool = self._pool[self.graph.end[links]] - self.network.inv_dn[links]
        stopped = surface.fast_down & (pool > self.reaches.critical[links])
        surface.down[stopped], surface.jump[stopped] = tailwater[links[stopped]], length[stopped]
        surface.fast_down[stopped] = False
        for mine, found in zip(
            (self.up, self.down, self.jump, self.fast_up, self.fast_down, self.middle), (*surface, middle)
        ):
            mine[links[fast]] = found[fast]
        self.h_curve[links[fast]] = 0.0
        return surface

    def _show_outlet(self, nodes: np.ndarray, links: np.ndarray) -> None:
        network = self.network
        area = network.sections.take(links).wet(self.up[links]).area
        self.hgl[nodes] = network.inv_up[links] + self.up[links]
        lost = sum(loss[nodes] for loss in self.losses.values())
        self.egl[nodes] = self.hgl[nodes] + velocity_head(self.reaches.q[links] / area) + lost

    def _settle_outfalls(self) -> None:
        """An outfall shows the higher of the tailwater and the water in its links."""
        network, graph = self.network, self.graph
        self.h_exit[self.fast_down] = 0.0
        links = np.flatnonzero(self.outfall[graph.end])
        hgl = network.inv_dn[links] + self.down[links]
        area = np.maximum(network.sections.take(links).wet(self.down[links]).area, 1e-12)
        ends = self.outfall & (graph.links_in > 0)
        self.hgl[ends] = self.egl[ends] = self.tailwater[ends]
        np.fmax.at(self.hgl, graph.end[links], hgl)
        np.fmax.at(self.egl, graph.end[links], hgl + velocity_head(self.reaches.q[links] / area))
        np.fmax.at(self.losses["h_exit"], graph.end[links], self.h_exit[links])
