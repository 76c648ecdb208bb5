"""One current limit for all strips. Currents here are in tenths of a mA, above the idle current."""

from micropython import const

from ws28xx_board.pixels.kernels import portion, ratio
from ws28xx_board.pixels.limit import Limit

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.output.driver import Driver

_DIMMEST_STEPS = const(3)  # on every die: what the lowest brightness can take
_TIERS = const(3)
_NOTHING_DUE_MS = const(1000)


class Supply:
    """A strip takes more only once another's chips show less, so the sum holds at every moment."""

    def __init__(self, limit_ma: int, budget: int) -> None:
        self.limit_ma = limit_ma
        self.budget = budget
        self.shares: list[Share] = []

    def grant(self, share: "Share") -> int:
        """What a strip may draw now. Each tier is met for all strips alike, before the next."""
        fair = 0
        left = self.budget
        for tier in range(_TIERS):
            asked = 0
            for it in self.shares:
                asked += it.tiers[tier]
            fair += portion(share.tiers[tier], ratio(left, asked))
            left = left - asked if left > asked else 0
        free = self.budget + share.held
        for it in self.shares:
            free -= it.held
        return max(0, min(share.wanted, fair, free))

    def settle(self) -> int:
        """Have still strips follow what the others did. Say in how many ms to call again."""
        wait_ms = _NOTHING_DUE_MS
        is_lively = False
        for share in self.shares:
            driver = share.driver
            is_lively = is_lively or driver.strip.moving or driver.strip.streaming
            if share.held > share.drawn:
                if driver.route.busy():
                    wait_ms = 1
                else:
                    share.held = share.drawn
        for share in self.shares:
            strip = share.driver.strip
            if not (strip.moving or strip.changed or share.driver.pattern):
                # Beside an effect, a frame for each small change would halve the frame rate.
                slack = share.drawn >> 5 if is_lively else 0
                if abs(self.grant(share) - share.drawn) > slack:
                    strip.changed = True
                    wait_ms = 0
        return wait_ms


class Share(Limit):
    """A strip's limit on a supply. It dims as if it were alone there, and then for the rest."""

    def __init__(self, supply: Supply, driver: "Driver", own: "Limit | None", tight: bool) -> None:
        frame = driver.strip.frame
        self.driver = driver
        self.own = own
        self.unit_load = frame.load_for_10_ma // 100
        self.tiers = [0] * _TIERS  # for its first step, its dimmest light, and the rest
        self.wanted = self.drawn = 0
        self.held = 0  # `drawn`, or more while an earlier frame still shows
        self._supply = supply
        budget = min(supply.budget, 0x3FFFFFFF // self.unit_load) * self.unit_load
        if not tight:  # The supply has set a step aside, and so does a limit.
            budget = min(budget, 0x3FFFFFFF - frame.step_load) + frame.step_load
        super().__init__(min(budget, own.given[0]) if own else budget, frame.step_load, tight)
        self._alone = self.budget

    def gain(self, load: int) -> int:
        gain = super().gain(load)
        unit, step_load = self.unit_load, self.given[1]
        # Even a picture that rounds to nothing is given a step.
        need = max(load, step_load) if self.slider else 0
        first = (min(need, step_load, self._alone) + unit - 1) // unit
        dimmest = (min(need, _DIMMEST_STEPS * step_load, self._alone) + unit - 1) // unit
        self.wanted = max(dimmest, portion(load, gain) // unit + 1) if need else 0
        whole = max(self.wanted, (min(need, self._alone) if self.own else need) // unit)
        self.tiers[0], self.tiers[1], self.tiers[2] = first, dimmest - first, whole - dimmest
        self.drawn = self._supply.grant(self)
        self.held = max(self.held, self.drawn)
        self.budget = min(self._alone, self.drawn * unit)
        return min(gain, ratio(self.budget, load))
