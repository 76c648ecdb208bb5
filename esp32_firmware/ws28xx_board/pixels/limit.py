"""A limit on the current. Its figures are loads, as `Frame` has them."""

from ws28xx_board.pixels.kernels import ONE, portion, ratio


class Limit:
    def __init__(self, budget: int, step_load: int, is_tight: bool = False) -> None:
        """`step_load` is that of one step of the chip on every die, which rounding up may add."""
        self.given = budget, step_load
        # A tight budget cannot spare that step, so its frames are rounded down.
        self.is_tight = is_tight or budget <= 16 * step_load
        self.budget = self._most = budget if self.is_tight else budget - step_load
        # A quarter of the budget, but enough for the lowest step to give light.
        self.knee = max(self._most >> 2, min(self._most, step_load + (step_load >> 4)))
        self.set_slider(ONE)

    def set_slider(self, slider: int) -> None:
        """How bright the brightest light is, out of ONE."""
        self.slider = slider
        self._knee_at_slider = portion(self.knee, slider)
        free = portion(self._most, slider)
        self._free_up_to = free if free > self.knee else self.knee

    def gain(self, load: int) -> int:
        """What fits a frame to the budget, out of ONE.

        Up to the knee a frame is left alone. The rest of the budget is spread over the rest of
        the brightness range, so that the slider works all the way up.
        """
        if load <= self._free_up_to:
            return ONE
        knee = self.knee
        along = ratio(portion(load - knee, self.slider), load - self._knee_at_slider)
        return ratio(knee + portion(self._most - knee, along), load)
