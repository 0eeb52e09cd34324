from itertools import combinations, product

import numpy as np
import pytest

from elsp_xl.plant.recombining import recombined


@pytest.mark.parametrize("seed", range(8))
def test_priced_lines_are_put_together_at_the_least_cost_and_in_silence(seed, capfd):
    rng, fallback = np.random.default_rng(seed), ((0, 1), (2, 3), (4, 5))
    sets = [own for size in range(5) for own in combinations(range(6), size)]
    keys = [*enumerate(fallback), *(key for key in product(range(3), sets) if rng.random() < 0.5)]
    costs = {key: len(key[1]) * rng.uniform(1, 2) for key in keys}

    def cost(split):
        return sum(costs.get(key, np.inf) for key in enumerate(split))

    splits = (
        [tuple(i for i in range(6) if lines[i] == line) for line in range(3)]
        for lines in product(range(3), repeat=6)
    )
    assert cost(recombined(costs, fallback)) == pytest.approx(min(map(cost, splits)), rel=2e-4)
    assert capfd.readouterr().out == ""
