"""Wall switches and motion sensors. None of them turns a light on because the board has started."""

from time import ticks_diff

from micropython import const

from ws28xx_board.inputs.panel import Input

_USUAL_TIMEOUT_S = const(60)


class Switch(Input):
    """The light follows its position, or as a two-way switch changes at each flip."""

    def changed(self, active: bool) -> None:
        super().changed(active)
        on = active if self.settings["kind"] == "switch" else not self.is_lit()
        if on != self.is_lit():
            self.command({"on": on})


class Motion(Input):
    """It turns off only a light that a sensor turned on, once all of that light's are clear."""

    is_in_charge = False
    _moved_ms = -1

    def changed(self, active: bool) -> None:
        super().changed(active)
        if not active:
            return
        takes_over = not self.is_lit()
        for other in self.panel.inputs:
            if isinstance(other, Motion) and other.light is self.light and other.is_in_charge:
                other.is_in_charge, takes_over = False, True
        if takes_over:
            self.is_in_charge = True
            self._moved_ms = self.contact.known_ms
            if "on_off" in self.settings or not self.is_lit():
                self.command({"on": True})

    def time_reached(self, now_ms: int) -> None:
        if not self.is_in_charge:
            return
        if self._moved_ms < 0 or self._sees_motion():
            self._moved_ms = now_ms
        if not self.is_lit():
            self.is_in_charge = False
        elif ticks_diff(now_ms, self._moved_ms) >= self._timeout_ms():
            self.is_in_charge = False
            self.command({"on": False})

    def _timeout_ms(self) -> int:
        return 1000 * int(self.settings.get("timeout_s", _USUAL_TIMEOUT_S))

    def _sees_motion(self) -> bool:
        for other in self.panel.inputs:
            if isinstance(other, Motion) and other.light is self.light and other.contact.active:
                return True
        return False
