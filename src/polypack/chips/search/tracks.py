"""Where a macro's corner must lie for its pins to be on the routing tracks."""

from collections import Counter
from math import lcm

import numpy as np
from numpy.typing import NDArray

from polypack.chips.design import Design, Instance, Master

_MOST_STEPS = 20  # of the coarsest tracks, in a period that all layers share; past it, the commonest layer decides
_FEWEST_PLACES = 20  # that such a period must leave across the core


class PinTracks:
    """Of one master in one orientation, on one axis. It counts in the design's finest steps, from the file's origin."""

    def __init__(self, design: Design, master: Master, orientation: str, axis: int) -> None:
        self._unit, lying = design.finest_step, Instance("", master, (0, 0), orientation)
        self._pins: Counter[tuple[str, float]] = Counter()  # by layer, and by how far they are from the corner
        self._grids: dict[str, tuple[tuple[float, float], ...]] = {}
        for pin, layer in master.signal_layers.items():
            if layer in design.tracks and design.tracks[layer].axis == axis and self._unit:
                x, y = master.pins[pin]
                self._pins[layer, lying.placed((x + master.size[0] / 2, y + master.size[1] / 2))[axis]] += 1
                self._grids[layer] = design.tracks[layer].grids
        self.pins = self._pins.total()

    def on_tracks(self, corners: NDArray[np.float64]) -> NDArray[np.int64]:
        """For each place of the corner, the number of pins that are no further off than rounding puts them."""
        total = np.zeros(len(corners), dtype=np.int64)
        for layer, grids in self._grids.items():
            offsets, copies = np.transpose([(at, n) for (own, at), n in self._pins.items() if own == layer])
            misses = [(corners[:, None] + offsets - start + step / 2) % step - step / 2 for start, step in grids]
            total += (np.abs(misses).min(axis=0) < 0.51 * self._unit) @ copies.astype(np.int64)
        return total

    def best_grid(self, room: float) -> tuple[float, float] | None:
        """The phase and the step of the corners that put the most pins on tracks, in a core of this length."""
        if not self.pins:
            return None
        steps = {layer: [max(1, round(step / self._unit)) for _, step in own] for layer, own in self._grids.items()}
        period = lcm(*(step for own in steps.values() for step in own))
        if period > min(_MOST_STEPS * max(map(max, steps.values())), room / _FEWEST_PLACES / self._unit):
            layers = Counter(layer for layer, _ in self._pins.elements())
            period = min(steps[layers.most_common(1)[0][0]])
        phases = sorted(
            {
                (round((start - at) / self._unit) + step * number) % period
                for layer, at in self._pins
                for (start, _), step in zip(self._grids[layer], steps[layer], strict=True)
                for number in range(max(1, period // step))
            }
        )
        corners = np.array(phases) * self._unit
        return float(corners[self.on_tracks(corners).argmax()]), period * self._unit
