"""First lists: where to enter, which lots to skip, and ways round a forbidden change."""

import numpy as np

from elsp_xl.language.messages import tr
from elsp_xl.model.errors import InfeasibleError
from elsp_xl.operation.areas import Floats
from elsp_xl.operation.replanning.situation import Situation, Steps


def entry_distances(now: Situation) -> Floats:
    """For each lot, roughly what it costs to enter the wheel there; zero if the line is there."""
    products, setups = now.order, now.setup_time[now.opening, now.order]
    # The lot on the machine may be under way.
    done = (now.stock[products] - now.lot_low) / (1 - now.load[products])
    done = np.minimum(done, now.lot_quantity - now.least[products]).clip(0)
    done *= products == now.current
    ahead = now.stock - now.wheel_stock(now.lot_start + done / now.rate[products])
    ahead = ahead / now.cycle_demand - setups[:, None] / now.cycle
    ahead -= ahead.min(axis=1, keepdims=True).clip(0)  # the machine can wait
    ahead = np.minimum(ahead, 1.0)  # beyond that, lots are skipped
    weights = now.weight + now.weight.mean()
    distances = (ahead**2 + np.minimum(ahead, 0) ** 2) @ weights
    usual = now.setup_cost[np.roll(products, 1), products]
    detours = (now.setup_cost[now.opening, products] - usual).clip(0) / now.cycle_cost
    return distances + detours + 0.05 * ~now.setup_allowed[now.opening, products]


def from_entry(now: Situation, entry: int, turns: int) -> Steps:
    """The wheel's lots from `entry` on, less those whose product has enough until its next."""
    surplus, steps = now.surplus(entry)[1].tolist(), []
    least, most, order = now.least.tolist(), now.most.tolist(), now.order.tolist()
    quantities = now.lot_quantity.tolist()
    for step in range(entry, entry + turns * now.size):
        product, usual = order[step % now.size], quantities[step % now.size]
        wanted = usual - surplus[product]
        surplus[product] -= usual
        if wanted > 0.02 * usual or abs(wanted - usual) < least[product] / 2 < usual:
            surplus[product] += min(max(wanted, least[product]), most[product])
            steps.append(step)
    return np.array(steps or [entry])


class Bridges:
    """The quickest rows of short runs that lead round forbidden changeovers."""

    def __init__(self, now: Situation) -> None:
        self._now, self._previous = now, np.empty(0, int)

    def mended(self, steps: Steps) -> Steps:
        now = self._now
        sources, targets = now.changes(now.products_of(steps))
        for at in np.flatnonzero(~now.setup_allowed[sources, targets])[::-1]:
            steps = np.insert(steps, at, self._between(steps, at, sources[at], targets[at]))
        return steps

    def _between(self, steps: Steps, at: int, source: int, target: int) -> list[int]:
        now, bridge = self._now, list[int]()
        if not len(self._previous):
            self._previous = self._quickest_ways()
        product = target
        while (product := int(self._previous[source, product])) != source:
            if product < 0:
                names = now.plan.problem.names
                raise InfeasibleError(
                    tr(
                        'no allowed changeovers lead to "{name}" between two cleans; '
                        "enter a longer time between cleans.",
                        name=names[target],
                    )
                )
            # Where the wheel has a skipped lot of the product here, the run stands for that.
            lots = range(max(steps[at - 1], 0) if at else 0, steps[at])[-now.size :]
            skipped = (k for k in lots if now.order[k % now.size] == product and k not in steps)
            bridge.insert(0, next(skipped, ~product) if at else ~product)
        return bridge

    def _quickest_ways(self) -> np.ndarray:
        from scipy.sparse.csgraph import shortest_path

        now = self._now
        wait_for_room = ((now.stock + now.least - now.cap) / now.demand).clip(0)
        days = now.setup_time + now.least / now.rate + wait_for_room + 1e-3 * now.cycle
        graph = np.pad(np.where(now.setup_allowed, days, 0), ((0, 0), (0, 1)))
        return shortest_path(graph, return_predecessors=True)[1]
