"""The potential of a density, against its definition."""

import itertools

import numpy as np
import pytest

from polypack._native.base.field import Field


@pytest.mark.parametrize("bins", [(4, 4), (8, 6), (20, 12), (7, 16), (4, 6, 8)])
def test_each_cosine_wave_is_divided_by_the_square_of_its_frequency(bins):
    room = [3.0 + 1.5 * count for count in bins]
    density = np.random.default_rng(0).random(bins[::-1])
    middles = np.meshgrid(*((np.arange(count) + 0.5) / count for count in bins[::-1]), indexing="ij")[::-1]
    expected = np.zeros_like(density)
    for numbers in itertools.product(*map(range, bins)):
        if any(numbers):
            wave = np.prod([np.cos(np.pi * number * at) for number, at in zip(numbers, middles, strict=True)], axis=0)
            frequencies = np.pi * np.divide(numbers, room)
            expected += wave * (wave * density).sum() / (wave * wave).sum() / (frequencies @ frequencies)
    assert Field(room, bins).potential(density.ravel()) == pytest.approx(expected.ravel())
