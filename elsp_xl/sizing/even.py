"""The cost with each product's lots evenly spaced: a floor under both models (docs/methods.md).

Bounds, proofs and searches must agree on it, so all use these two functions. They take numbers or
arrays, and the kernels compile them as they are. `weight` is Σ w/m.
"""

from typing import Any

import numpy as np

# Setups that fill the free time exactly must not fail on rounding.
FIT_TOLERANCE = 1e-12


def even_cycle(fixed: float, shortest: Any, setup_cost: Any, weight: Any) -> Any:
    """The `fixed` cycle or, if that is zero, the cheapest one from the `shortest` on."""
    if fixed > 0:
        return fixed
    return np.maximum(np.maximum(shortest, np.sqrt(setup_cost / weight)), 1e-300)


def even_cost(cycle: Any, setup_cost: Any, weight: Any) -> Any:
    """Money per day, safety stock aside."""
    return setup_cost / cycle + cycle * weight
