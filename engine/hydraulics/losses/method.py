"""What the loss methods share: outfalls, channels, headwalls and the user's own K."""

from __future__ import annotations

import numpy as np

from ...fields.hgl import CHANNEL_TRANSITION, ENTRANCE_K, USER_K
from ...fields.network import CULVERT
from ...findings import INFO
from ...network.typed import unreadable
from ...run import Run
from ..uniform import velocity, velocity_head
from .structures import Meeting, Outcome, Structures

# K for each degree that a pipe turns: Maricopa Hydraulics Manual, Equation 4.14, which is also HEC-22's.
CURVE_K = 0.0033


class FrictionOnly:
    """Loss method `none`: the HGL is continuous through every structure."""

    TAILWATER_RULE = "given"
    curve_k = 0.0
    restarts_at_normal_depth = False

    def __init__(self, run: Run, structures: Structures, tailwater_rule: str = "method") -> None:
        self.run, self.s = run, structures
        self.tailwater_rule = self.TAILWATER_RULE if tailwater_rule == "method" else tailwater_rule
        self.user_k = structures.network.nodes.number(USER_K, 0, 100)
        # By field, the nodes whose losses rest on a value that cannot be read.
        self.unread: dict[str, np.ndarray] = {}
        # The nodes whose HGL is their main link's surface, which is known only once that link is solved.
        self.follows_main = np.zeros(len(self.user_k), dtype=bool)

    def discharge(self, links: np.ndarray, water: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The HGL at the end of links that discharge into open water at this level, and their exit loss."""
        return self._control(links, water), np.zeros(len(links))

    def solve(self, m: Meeting) -> Outcome:
        return Outcome(m.hgl2, m.egl2, m.hgl2[m.at], np.full(len(m.at), -np.inf))

    def report(self, solved: np.ndarray) -> None:
        """Makes the findings about what was assumed at the nodes that were solved."""
        message = "{id} has a k_loss, which loss method none does not use."
        self.run.findings.add(INFO, "hgl.k_unused", self.s.network.nodes.places, self.user_k > 0, message)

    def _control(self, links: np.ndarray, water: np.ndarray) -> np.ndarray:
        """The tailwater, raised as the rule asks: to a pipe's crown, or halfway there from critical depth."""
        if self.tailwater_rule == "given":
            return water
        reaches, network = self.s.reaches, self.s.network
        rise = np.where(
            network.is_channel[links] | (reaches.q[links] == 0), np.nan, network.sections.height[links]
        )
        least = rise if self.tailwater_rule == "crown" else (rise + reaches.critical[links]) / 2
        return np.fmax(water, network.inv_dn[links] + least)


class Losses(FrictionOnly):
    """A subclass gives the losses at structures between pipes, and says what they are added to."""

    curve_k = CURVE_K

    def __init__(self, run: Run, structures: Structures, tailwater_rule: str = "method") -> None:
        super().__init__(run, structures, tailwater_rule)
        nodes = structures.network.nodes
        own = nodes.number(ENTRANCE_K, 0, 3)
        self.entrance_k = np.nan_to_num(own, nan=run.setting("hgl.entrance_k"))
        has_losses = (structures.outlet >= 0) & (structures.network.kind[structures.outlet] != CULVERT)
        entrance = has_losses & (structures.head | structures.from_channel) & np.isnan(self.user_k)
        self.unread = {
            USER_K.name: has_losses & unreadable(nodes, USER_K, self.user_k),
            ENTRANCE_K.name: entrance & ~structures.into_channel & unreadable(nodes, ENTRANCE_K, own),
        }
        self.exit_k = run.setting("hgl.exit_k")
        kinds = nodes.word(CHANNEL_TRANSITION)
        kinds[kinds == None] = "straight"  # noqa: E711
        table = run.criteria.table("channel_transitions").set_index("transition").loc[kinds]
        self._contraction, self._expansion = table["contraction"].to_numpy(), table["expansion"].to_numpy()
        self.follows_main = (
            ~structures.enclosed & structures.has_main & structures.network.is_channel[structures.main]
        )

    def enclosed(self, m: Meeting) -> Outcome:
        raise NotImplementedError

    def add(self, m: Meeting, losses: dict[str, np.ndarray]) -> Outcome:
        """Adds losses to the EGL. The main goes on from there, and a lateral never starts below the outlet's HGL."""
        lost = sum(losses.values())
        egl = m.egl2 + lost
        still = self.s.head[m.nodes] & self.s.enclosed[m.nodes]
        level = np.where(m.is_main, -np.inf, m.hgl2[m.at])
        return Outcome(np.where(still, egl, m.hgl2 + lost), egl, level, egl[m.at], losses)

    def discharge(self, links: np.ndarray, water: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The EGL is the tailwater plus the exit loss; velocity head that is not lost lowers no HGL."""
        level = self._control(links, water)
        return level, self._exit_loss(links, level)

    def solve(self, m: Meeting) -> Outcome:
        s, nodes = self.s, m.nodes
        outcome = self.enclosed(m)
        if not s.enclosed[nodes].all():
            outcome.overlay(self._open(m), ~s.enclosed[nodes], m.at)
        own = ~np.isnan(self.user_k[nodes])
        if own.any():
            losses = {"h_user": np.nan_to_num(self.user_k[nodes]) * m.hv2}
            outcome.overlay(self.add(m, losses), own & s.enclosed[nodes], m.at)
            outcome.overlay(Losses.add(self, m, losses), own & ~s.enclosed[nodes], m.at)
        return outcome

    def report(self, solved: np.ndarray) -> None:
        pass

    def _exit_loss(self, links: np.ndarray, level: np.ndarray) -> np.ndarray:
        """Only a pipe whose outlet is drowned above critical depth feels the loss."""
        reaches, network = self.s.reaches, self.s.network
        depth = level - network.inv_dn[links]
        drowned = ~network.is_channel[links] & (depth >= reaches.critical[links])
        speed = velocity(network.sections.take(links), reaches.q[links], np.where(drowned, depth, 1.0))
        return np.where(drowned, self.exit_k * velocity_head(speed), 0.0)

    def _open(self, m: Meeting) -> Outcome:
        """Channels balance energy under every method: Marana Drainage Manual, Appendix B, Equation 8.15."""
        s, nodes = self.s, m.nodes
        channel_on = s.into_channel[nodes] & self.follows_main[nodes]
        change = m.hv2 - m.hv1
        transition = np.where(change > 0, self._contraction[nodes] * change, -self._expansion[nodes] * change)
        joins = channel_on & s.joins[nodes]
        junction = m.thompson(m.q1, m.v1) * joins
        if (tranquil := joins & ~m.fast).any():
            junction = np.where(tranquil, m.confluence(s), junction)
        losses = {
            "h_junction": junction,
            "h_trans": np.maximum(transition - junction, 0.0) * channel_on,
            "h_entrance": self.entrance_k[nodes] * m.hv2 * s.from_channel[nodes],
        }
        outcome = Losses.add(self, m, losses)
        outcome.hgl = np.where(s.into_channel[nodes] & ~channel_on, m.hgl2, outcome.hgl)
        return outcome


LossMethod = FrictionOnly
