"""Looks for the list of runs that best meets the aims, with an effort that needs no clock."""

import numpy as np

from elsp_xl.language.messages import tr
from elsp_xl.operation.replanning.entering import Bridges, entry_distances, from_entry
from elsp_xl.operation.replanning.fitting import Fitter
from elsp_xl.operation.replanning.haste import Haste
from elsp_xl.operation.replanning.moves import against_lateness, improvements
from elsp_xl.operation.replanning.projection import DEPARTURE_PRICE, Projection, departures
from elsp_xl.operation.replanning.situation import Situation, Steps
from elsp_xl.search.state import Progress

# Departures are sought in at most this many turns; lateness is judged over at least that many.
_SEARCHED_TURNS, _JUDGED_TURNS = 4, 3
_ENTRIES_JUDGED, _ENTRIES_TRIED, _ENTRIES_IMPROVED = 40, 6, 3
# Effort, in runs: of all programmes solved, and of all lists judged in haste.
_WORK, _HASTY_WORK = 14_000, 2_000_000
# What a list must gain, in cycle costs, to go on beyond the turns that were asked for.
_WORTH_GOING_ON = 0.03


class RunSearch:
    def __init__(self, now: Situation, progress: Progress | None) -> None:
        self._now, self._turns, self._progress = now, now.turns, progress
        self._searched = min(now.turns, _SEARCHED_TURNS)
        self._fitter, self._bridges = Fitter(now), Bridges(now)

    def best(self) -> Projection:
        now, fitter = self._now, self._fitter
        distances = entry_distances(now)
        entries = np.argsort(distances, kind="stable")[:_ENTRIES_JUDGED].tolist()
        is_on_the_wheel = distances[entries[0]] < 1e-9 and not len(now.stops)
        entries = entries[:1] if is_on_the_wheel else self._promising(entries)
        opened = {entry: self._opened(entry, _HASTY_WORK / len(entries)) for entry in entries}
        improved: dict[int, Projection] = {}
        for entry in sorted(opened, key=lambda entry: opened[entry].score)[:_ENTRIES_IMPROVED]:
            if not improved or fitter.work < _WORK / 2:
                found = fitter.settled(opened[entry], 3)
                if self._turns == self._searched and not is_on_the_wheel:
                    found = self._with_time_to_return(found, entry)
                improved[entry] = self._improved(found)
        entry, found = min(improved.items(), key=lambda pair: pair[1].score)
        if self._turns > self._searched:
            found = self._carried_on(found, entry, self._turns)
        stages = int(np.clip(_WORK // (4 * len(found.line.steps)), 3, 10))
        return fitter.in_multiples(fitter.settled(found, stages), stages)

    def _promising(self, entries: list[int]) -> list[int]:
        """In turn, the nearest entries and those that are least late."""
        lists = [self._listed(entry) for entry in entries]
        by_lateness = np.argsort(Haste(self._now, lists).penalties.round(3), kind="stable")
        both = np.column_stack([entries, np.array(entries)[by_lateness]]).ravel().tolist()
        most = int(np.clip(_WORK // (4 * len(lists[0])), 2, _ENTRIES_TRIED))
        return list(dict.fromkeys(both))[:most]

    def _listed(self, entry: int) -> Steps:
        turns = max(self._searched, _JUDGED_TURNS)
        return self._bridges.mended(from_entry(self._now, entry, turns))

    def _opened(self, entry: int, work: float) -> Projection:
        self._report()
        steps = self._in_time(self._listed(entry), work)
        return self._fitter.fitted(_until(steps, entry + self._searched * self._now.size))

    def _carried_on(self, found: Projection, entry: int, turns: float) -> Projection:
        rest = _until(from_entry(self._now, entry, int(turns) + 1), entry + turns * self._now.size)
        steps = np.append(found.line.steps, rest[rest > found.line.steps[-1]])
        return self._fitter.fitted(self._bridges.mended(steps))

    def _with_time_to_return(self, found: Projection, entry: int) -> Projection:
        """Up to a turn more, where the way back to the wheel needs it."""
        best = found
        for more in 0.5, 1.0:
            longer = self._carried_on(found, entry, self._turns + more)
            # A list that is stretched to its length keeps its runs off the wheel to the end.
            is_stretched = (
                best.line.starts[-1] < self._now.soonest_last_start(best.line.steps) * 1.001
            )
            if longer.score < best.score + (_WORTH_GOING_ON if is_stretched else -_WORTH_GOING_ON):
                best = longer
        return best

    def _in_time(self, steps: Steps, work: float) -> Steps:
        """Departs from the wheel, one best move after another, until no run is late in haste."""
        now, breadth = self._now, 3 if len(steps) < 200 else 2
        while work > 0:
            lists = [steps, *map(self._bridges.mended, against_lateness(now, steps, breadth))]
            haste = Haste(now, lists)
            work -= len(haste.late) + 200 * len(lists)
            setups = (haste.setup_costs - haste.setup_costs[0]).clip(0) / now.cycle_cost
            prices = (
                haste.penalties + setups + DEPARTURE_PRICE * np.array([*map(departures, lists)])
            )
            if prices.min() > prices[0] - DEPARTURE_PRICE:
                break
            steps = lists[prices.argmin()]
        return steps

    def _improved(self, found: Projection) -> Projection:
        """Tries the most promising moves, and keeps each that pays."""
        tried: set[bytes] = set()
        while True:
            for move, steps in self._worth_trying(found, tried):
                if self._fitter.work > _WORK:
                    return found
                tried.add(move)
                self._report()
                changed = self._fitter.fitted(steps, found.line)
                if changed.score < found.score - 1e-4:
                    found = self._fitter.settled(changed, 1)
                    break
            else:
                return found

    def _worth_trying(self, found: Projection, tried: set[bytes]) -> list[tuple[bytes, Steps]]:
        """Untried moves, best first, by their own promise and by what they make late in haste."""
        present, fresh = found.line.steps, dict[bytes, tuple[float, Steps]]()
        for gain, steps in sorted(improvements(found), key=lambda proposal: -proposal[0]):
            if gain <= 0 or len(fresh) >= 10 + 30_000 // len(present):
                break
            if (move := _difference(present, steps)) not in tried:
                fresh[move] = gain, self._bridges.mended(steps)
        penalties = Haste(self._now, [present, *(steps for _, steps in fresh.values())]).penalties
        self._fitter.work += len(present) * (1 + len(fresh) // 100)
        hopes = np.array([gain for gain, _ in fresh.values()]) + penalties[0] - penalties[1:]
        moves = [(move, steps) for move, (_, steps) in fresh.items()]
        return [moves[k] for k in np.argsort(-hopes, kind="stable") if hopes[k] > 0]

    def _report(self) -> None:
        if self._progress:
            self._progress(min(self._fitter.work / _WORK, 1.0), tr("Planning the runs"))


def _until(steps: Steps, stop: float) -> Steps:
    """Up to the first run that reaches the lot before `stop` with no lot moved past it."""
    later = np.minimum.accumulate(np.where(steps >= 0, steps, steps.max() + 1)[::-1])[::-1]
    is_in_place = (steps == np.maximum.accumulate(steps)) & (steps == later)
    ends = np.flatnonzero(is_in_place & (steps >= stop - 1))
    return steps[: ends[0] + 1] if len(ends) else steps


def _difference(old: Steps, new: Steps) -> bytes:
    """Names a move by the stretch that it changes, so that it is known again in a later list."""
    size = min(len(old), len(new))
    head = int(np.append(old[:size] != new[:size], True).argmax())
    tail = int(np.append(old[::-1][: size - head] != new[::-1][: size - head], True).argmax())
    return new[max(head - 1, 0) : len(new) - tail + 1].tobytes()
