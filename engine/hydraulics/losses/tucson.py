"""Tucson's method, in the Marana Drainage Manual, Appendix B, 10.8: losses add to the EGL."""

from __future__ import annotations

import numpy as np

from ...findings import INFO
from ...run import Run
from .method import Losses
from .structures import Meeting, Outcome, Structures

MANHOLE_K = 0.05  # Equation 10.39
CONTRACTION_K, EXPANSION_K = 0.1, 0.2  # Equations 10.37 and 10.38


class Tucson(Losses):
    def __init__(self, run: Run, structures: Structures, tailwater_rule: str = "method") -> None:
        super().__init__(run, structures, tailwater_rule)
        s = structures
        # Equation 10.32, which stops at 90°. A sharper turn takes the elbow's K in proportion.
        share = np.where(s.angle < 90, 1 - ((90 - s.angle) / 90) ** 2, s.angle / 90)
        self._bend_k = run.setting("hgl.elbow_k") * share * s.bent
        self._entry_k = self.entrance_k * s.head  # Equation 10.40
        self._manhole_k = MANHOLE_K * (~s.blind & ~s.bent & ~s.head)
        self.follows_main |= s.enclosed & s.has_main

    def enclosed(self, m: Meeting) -> Outcome:
        s, nodes = self.s, m.nodes
        change = m.hv2 - m.hv1
        losses = {
            "h_junction": m.thompson(m.q1, m.v1) * s.joins[nodes],
            "h_trans": np.where(change > 0, CONTRACTION_K * change, -EXPANSION_K * change) * s.resized[nodes],
            "h_bend": self._bend_k[nodes] * m.hv1,  # Equation 10.33
            "h_manhole": self._manhole_k[nodes] * m.hv2,  # on top of the others, by 10.8.8
            "h_entrance": self._entry_k[nodes] * m.hv2,
        }
        outcome = self.add(m, losses)
        # With no main to carry it on, the velocity head is all made within the structure.
        outcome.hgl = np.where(s.joins[nodes] & ~s.has_main[nodes], outcome.egl, outcome.hgl)
        return outcome

    def report(self, solved: np.ndarray) -> None:
        s = self.s
        count = int((solved & s.enclosed & s.bent & ~s.blind & np.isnan(self.user_k)).sum())
        if count:
            self.run.findings.note(
                INFO,
                "hgl.bend_unconfirmed",
                "Figure 10.15, for bends at manholes, is not at hand, so {value} such bends are taken as square elbows "
                "(Equation 10.32). This is unconfirmed: a node's k_loss overrides it.",
                "Marana Drainage Manual, Appendix B, 10.8.8",
                value=count,
            )
