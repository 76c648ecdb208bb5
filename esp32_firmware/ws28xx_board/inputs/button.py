"""A push button: a press toggles, a hold dims, and a double press steps through the looks."""

from time import ticks_diff

from micropython import const

from ws28xx_board.inputs.panel import Input

_HOLD_MS = const(500)
_DOUBLE_MS = const(350)  # from a release to the next press
_MS_A_LEVEL = const(16)  # of brightness, while it is held
_STOP_MS = const(100)


class Button(Input):
    events = ("press_end", "multi_press_end", "long_press_start", "long_press_end")

    _is_down = _is_held = False
    _is_undecided = False  # There was a press, which may be the first of two.
    _has_toggled = False
    _changed_ms = 0
    _dimming: "tuple[int, int, int] | None" = None  # from and to which brightness, and since when
    _last_goal = 0

    def changed(self, active: bool) -> None:
        was_down, self._is_down = self._is_down, active  # not if it was stuck since power-on
        self._changed_ms = self.contact.known_ms
        if active or not was_down:
            return
        if self._is_held:
            self._is_held = False
            self.panel.tell(self, "long_press_end")
            self._stop_dimming()
        elif self._is_undecided:
            self._is_undecided = False
            self.panel.tell(self, "multi_press_end")
            self._next_look()
        else:
            self._is_undecided = True
            # Only turning off has to wait, and only if a second press could mean a look.
            self._has_toggled = not (self.panel.board.looks and self.is_lit())
            if self._has_toggled:
                self._toggle()

    def time_reached(self, now_ms: int) -> None:
        age_ms = ticks_diff(now_ms, self._changed_ms)
        if self._is_down:
            if age_ms >= _HOLD_MS and not self._is_held:
                self._is_held = True
                self._is_undecided = False
                self.panel.tell(self, "long_press_start")
                self._start_dimming()
        elif self._is_undecided and age_ms >= _DOUBLE_MS:
            self._is_undecided = False
            self.panel.tell(self, "press_end")
            if not self._has_toggled:
                self.command({"on": False})

    def _toggle(self) -> None:
        self.command({"on": not self.is_lit()})

    def _next_look(self) -> None:
        looks = self.panel.board.looks
        if not (looks and self.light):
            self._toggle()
            return
        after = looks.index(self.light.look) + 1 if self.light.look in looks else 0
        self.command({"on": True, "effect": looks[after % len(looks)]})

    def _start_dimming(self) -> None:
        """One fade to the end of the range, which the release cuts short."""
        if not self.light:
            return
        if not self.is_lit():
            self.command({"on": True, "brightness": 1, "transition_ms": 0})
        level = self.light.report()[1]
        rises = level == 1 or (level < 255 and (self._last_goal or level) <= 127)
        goal = self._last_goal = 255 if rises else 1
        self.command({"brightness": goal, "transition_ms": abs(goal - level) * _MS_A_LEVEL})
        self._dimming = level, goal, self.panel.board.now_ms()

    def _stop_dimming(self) -> None:
        dimming, self._dimming = self._dimming, None
        if not (dimming and self.light):
            return
        level, goal, since_ms = dimming
        moved = ticks_diff(self.panel.board.now_ms(), since_ms) // _MS_A_LEVEL
        # If it is no longer on its way there, somebody else has set it meanwhile.
        if moved < abs(goal - level) and self.light.report()[:2] == (True, goal):
            level += moved if goal > level else -moved
            self.command({"brightness": level, "transition_ms": _STOP_MS})
