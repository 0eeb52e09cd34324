"""`exhaustive`: every sequence is priced, or shown by a bound to be no better."""

from elsp_xl.language.messages import tr
from elsp_xl.search.annealing.annealer import Annealer, Task
from elsp_xl.search.proof.branching import Proof, TooManyFrequencies
from elsp_xl.search.state import SearchState


def search_exhaustive(state: SearchState) -> None:
    problem = state.problem
    # A good plan to beat prunes most of the tree, and is there to return if time runs out.
    # The first run finds the common cycle that the plan is compared with.
    annealer = Annealer(problem, state.patterns.typical)
    for lots in len(problem.products), state.max_lots:
        outcome = annealer.run(
            Task(seed=problem.settings.seed, moves=5000, max_lots=lots, heat=0.3)
        )
        state.offer(outcome.order, outcome.cost)
    try:
        proof = Proof(state)
    except TooManyFrequencies:
        raise problem.input_error(
            tr(
                "{count} products in up to {lots} lots are too many to try every sequence; lower "
                "Max lots or use the method auto.",
                count=len(problem.products),
                lots=state.max_lots,
            ),
            "settings",
            "method",
        ) from None
    state.iterations = 1
    for _ in proof.slices():
        state.check_budget()
        state.iterations += 1
