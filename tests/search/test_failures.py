"""Whatever fails during a search, its plan is kept and nothing untrue is claimed."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import highspy
import numpy as np
import pytest

from elsp_xl import ElspError, InfeasibleError, solve
from elsp_xl.examples.catalogue import example
from elsp_xl.model.sequence import first_rotation
from elsp_xl.search import solving
from elsp_xl.search.bounds.linear import LinearProgramme, Unsolved
from elsp_xl.search.bounds.relaxation import Relaxation
from elsp_xl.search.state import SearchState
from elsp_xl.sizing import pricing
from elsp_xl.sizing.full import Unpriced
from tests.search.test_awkward_claims import unclipped_bounds
from tests.support.problems import PAPER_COST, made_up, paper


def medium():
    return made_up(3, 12, forbidden=0.1, cycle_time=60, max_lots=48)


def fail(*_):
    raise ZeroDivisionError("made up")


def unpriced_where(condition, monkeypatch):
    size = pricing._size

    def size_or_fail(wheel):
        if condition(first_rotation(wheel.order)):
            raise Unpriced
        return size(wheel)

    monkeypatch.setattr(pricing, "_size", size_or_fail)


@pytest.mark.parametrize("compiled", [False, True])
def test_a_sequence_that_cannot_be_priced_is_skipped_and_ends_the_proof(compiled, monkeypatch):
    unpriced_where(lambda order: order == first_rotation((0, 2, 0, 2, 1)), monkeypatch)
    monkeypatch.setattr("elsp_xl.search.methods.is_tiny", lambda *_: not compiled)
    plan = solve(paper(), method="exhaustive")
    assert not plan.proven_optimal
    assert plan.lower_bound <= PAPER_COST < plan.cost


def test_where_nothing_can_be_priced_no_plan_is_not_called_proven(monkeypatch):
    unpriced_where(lambda _: True, monkeypatch)
    with pytest.raises(InfeasibleError, match="though one may exist"):
        solve(paper())


def test_a_plan_that_fails_its_audit_gives_way_to_the_next_best(monkeypatch):
    def plan_of(problem, order):
        if len(order) == 5:
            raise ElspError("made up")
        return pricing.plan_of(problem, order)

    monkeypatch.setattr(solving, "plan_of", plan_of)
    plan = solve(paper())
    assert (plan.cost, plan.proven_optimal) == (pytest.approx(374_030.8), False)


def test_an_error_during_the_search_leaves_its_best_plan():
    plan = solve(medium(), time_limit=600, progress=lambda _, text: "best" in text and fail())
    assert (plan.search.stop_reason, plan.proven_optimal) == ("error", False)
    assert "ZeroDivisionError('made up')" in plan.notes[0]


def test_an_error_in_the_bound_leaves_the_plan(monkeypatch):
    monkeypatch.setattr(Relaxation, "tighten", fail)
    plan = solve(medium(), iterations=20_000)
    assert "lower bound" in plan.notes[0]
    assert 0 < plan.lower_bound < plan.cost


def test_a_bound_above_a_plan_is_a_fault_and_no_proof():
    state = SearchState(paper(), 6, None)
    state.raise_bound(90, "sound")
    state.raise_bound(99, "faulty")
    state.raise_bound(120, "faulty")
    state.offer((0, 1, 2), 100)
    assert (state.lower_bound, state.settled) == (90, False)


@pytest.mark.parametrize("never", [9999, 99_999, 1e9, 1e15])
@pytest.mark.parametrize("cycle", [None, 190])
def test_a_huge_figure_for_never_bounds_as_a_forbidden_changeover_does(never, cycle):
    def bound(figure):
        problem = example("bomberger").with_settings(max_lots=60, cycle_time=cycle)
        count = len(problem.products)
        matrices = [np.tile(np.max(m, axis=0), (count, 1)).tolist() for m in (times, costs)]
        for matrix in matrices:
            matrix[0][1] = matrix[3][4] = figure
        problem = replace(problem, changeovers=(), setup_times=matrices[0], setup_costs=matrices[1])
        return max(unclipped_bounds(problem.with_settings(setup_time_unit="days"), seconds=2))

    times, costs = example("bomberger").setups.times, example("bomberger").setups.costs
    assert bound(never) == pytest.approx(bound(None), rel=2e-3)


def test_an_entry_that_highs_drops_does_not_raise_the_bound():
    programme = LinearProgramme(reach=1e12)
    dear, free = programme.add_variables(1), programme.add_variables(1, high=1e12)
    programme.set_costs(dear, np.ones(1))
    programme.add_row([(dear, 1), (free, 1e-10)], 1)  # the true optimum is zero
    assert programme.solve(lambda: 10)[0] == 0
    programme.make_whole(dear, lambda: False)
    with pytest.raises(Unsolved):
        programme.solve(lambda: 10)


def test_the_host_may_use_highs_with_its_own_threads_before_and_after():
    def own_programme():
        solver = highspy.Highs()
        solver.silent()
        solver.setOptionValue("threads", 3)
        solver.addVar(1, 2)
        return solver.run()

    def host():
        assert own_programme() == highspy.HighsStatus.kOk
        with pytest.raises(InfeasibleError, match=r"would fit is 16\.38 days"):
            solve(paper(cycle_time=10))
        assert solve(medium(), iterations=100_000).gap < 0.1
        assert own_programme() == highspy.HighsStatus.kOk

    with ThreadPoolExecutor(1) as thread:  # HiGHS keeps its threads for each thread that calls it
        thread.submit(host).result()


def test_compiled_code_runs_where_no_cache_folder_can_be_written(tmp_path):
    script = """if True:
        import tempfile
        def refuse(*_, **__): raise PermissionError(13, "read-only")
        tempfile.TemporaryFile = refuse  # how Numba tries a folder; root may write anywhere
        import elsp_xl.search.compiling
        from elsp_xl.examples.catalogue import example
        from elsp_xl.sizing.kernel.batch import Kernel, price_many
        assert price_many.stats.cache_path is None
        print(Kernel(example("paper")).costs([[0, 2, 0, 2, 1]])[0])
    """
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path), "NUMBA_OPT": "0"}
    printed = subprocess.check_output([sys.executable, "-c", script], env=environment)
    assert float(printed) == pytest.approx(PAPER_COST)
