"""Maricopa Hydraulics Manual, 4.3.2, as its design example (4.6) applies it: losses add to the HGL."""

from __future__ import annotations

import numpy as np

from ...findings import WARNING, Amount
from ...run import Run
from ...units import ANGLE, LENGTH
from .method import CURVE_K, Losses
from .structures import Meeting, Outcome, Structures
from .transitions import Transitions

MANHOLE_K = 0.05  # Equation 4.11
NOTABLE = 0.1  # ft


class Maricopa(Losses):
    TAILWATER_RULE = "crown"  # 4.4.2

    def __init__(self, run: Run, structures: Structures, tailwater_rule: str = "method") -> None:
        super().__init__(run, structures, tailwater_rule)
        s = structures
        self._left_out = np.zeros(len(s.head))  # velocity head that the method does not count
        self._transitions = Transitions(run, s)
        angles, ks = np.array(sorted(dict(run.setting("hgl.manhole_bend_k")).items()), dtype=float).T
        self._last_angle = angles[-1]
        steepness = max((ks[-1] - ks[-2]) / (angles[-1] - angles[-2]), 0) if len(ks) > 1 else 0
        beyond = steepness * np.maximum(s.angle - angles[-1], 0)
        at_manhole = np.interp(s.angle, angles, ks) + beyond  # Equation 4.12
        self._bend_k = np.where(s.blind, CURVE_K * s.angle, at_manhole) * s.bent
        self._manhole_k = MANHOLE_K * (~s.blind & ~s.bent & ~s.joins & ~s.resized & ~(s.head & s.inlet))
        self._entry_k = (1 + self.entrance_k) * (s.head & s.inlet)  # Equation 4.17

    def enclosed(self, m: Meeting) -> Outcome:
        s, nodes = self.s, m.nodes
        # The peaks of the main and the laterals do not coincide, so the main carries what continuity leaves it.
        q_main = np.clip(s.q_out[nodes] - s.q_side[nodes], 0, s.q_main[nodes])
        losses = {
            "h_junction": m.thompson(q_main * m.part, q_main / m.a1) * (s.joins[nodes] & s.has_main[nodes]),
            "h_trans": self._transitions.loss(m),
            "h_bend": self._bend_k[nodes] * m.hv1,
            "h_manhole": self._manhole_k[nodes] * m.hv2,
            "h_entrance": self._entry_k[nodes] * m.hv2,
        }
        outcome = self.add(m, losses)
        entering = s.head[nodes] & ~s.inlet[nodes]
        needed = np.where(entering, (1 + self.entrance_k[nodes]) * m.hv2 - losses["h_manhole"], m.hv2 - m.hv1)
        self._left_out[nodes] = needed * (entering | s.resized[nodes])
        return outcome

    def add(self, m: Meeting, losses: dict[str, np.ndarray]) -> Outcome:
        s = self.s
        hgl = m.hgl2 + sum(losses.values())
        still = s.head[m.nodes] & s.inlet[m.nodes]
        head = np.where(s.has_main[m.nodes], m.hv1, np.where(still, 0.0, m.hv2))
        return Outcome(hgl, hgl + head, hgl[m.at], np.full(len(m.at), -np.inf), losses)

    def discharge(self, links: np.ndarray, water: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        level, loss = super().discharge(links, water)
        return level + loss, loss  # Equation 4.16

    def report(self, solved: np.ndarray) -> None:
        s, add, places = self.s, self.run.findings.add, self.s.network.nodes.places
        ordinary = solved & s.enclosed & np.isnan(self.user_k)
        add(
            WARNING,
            "hgl.bend_unconfirmed",
            places,
            ordinary & ~s.blind & (s.angle > self._last_angle + 0.5),
            "{id} turns {value}, beyond the {allowed} for which the bend curve is known. Its K of {k} is "
            "extrapolated and unconfirmed: check it against Figure 4.10, or give the node a k_loss.",
            "Maricopa Hydraulics Manual, Figure 4.10",
            value=Amount(s.angle, ANGLE),
            allowed=Amount(self._last_angle, ANGLE),
            k=self._bend_k,
        )
        message = (
            "Only laterals enter {id}, so it takes no junction loss, as in the manual's example. "
            "Section 4.3.1 gives a K of 1.6 for opposed laterals: set k_loss to count it."
        )
        add(
            WARNING,
            "hgl.no_main",
            places,
            ordinary & s.joins & ~s.has_main,
            message,
            "Maricopa Hydraulics Manual, 4.6",
        )
        for where, cause, remedy in (
            (
                s.head,
                "Flow enters at {id}, which is no inlet",
                "If it enters from rest, make the node an inlet.",
            ),
            (s.resized, "Flow speeds up into a smaller pipe at {id}", "Loss method tucson counts it."),
        ):
            add(
                WARNING,
                "hgl.velocity_head",
                places,
                ordinary & where & (self._left_out > NOTABLE),
                cause + ". As in the manual's example, only losses add to the HGL; the energy equation needs "
                "{value} more. " + remedy,
                "Maricopa Hydraulics Manual, Equation 4.1 and 4.6",
                value=Amount(self._left_out, LENGTH),
            )
