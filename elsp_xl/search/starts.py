"""Builds a wheel from a tour of the products and their frequencies."""

import numpy as np

from elsp_xl.model.problem import Problem
from elsp_xl.model.sequence import Order, join_neighbours
from elsp_xl.search.natural import Pattern
from elsp_xl.sizing.wheel import Floats


def greedy_tour(links: Floats, rng: np.random.Generator) -> Order:
    """Each product once, going on by about the cheapest changeover."""
    links = links * rng.uniform(1, 1.3, links.shape)
    tour = [int(rng.integers(len(links)))]
    for _ in range(len(links) - 1):
        links[:, tour[-1]] = np.inf
        tour.append(int(links[tour[-1]].argmin()))
    return tuple(tour)


def in_turns(problem: Problem, tour: Order, pattern: Pattern, rng: np.random.Generator) -> Order:
    """Go several times round the tour, and make each product in evenly spread turns.

    A product with more lots than there are turns is spread over the whole cycle instead.
    """
    frequencies = pattern.frequencies
    turns = int(np.quantile(np.repeat(frequencies, frequencies), rng.uniform(0.3, 0.9)))
    if (choice := rng.random()) < 0.1:  # whole turns make no changeover that the tour does not
        turns = pattern.lots // len(tour)
        frequencies = np.full(len(tour), turns)
    elif choice < 0.8:
        frequencies = np.minimum(frequencies, np.maximum(turns, pattern.fewest))
    lots = []
    for place, product in enumerate(tour):
        count, share = int(frequencies[product]), place / len(tour)
        if count <= turns:
            moments = np.floor((np.arange(count) + rng.random()) * turns / count) + share
        else:
            moments = (np.arange(count) + share) * turns / count
        lots += [(moment, product) for moment in moments.tolist()]
    return join_neighbours(problem, [product for _, product in sorted(lots)])
