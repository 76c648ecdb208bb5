"""Random use of everything at once, on 32 bits, held to rules that no order of events may break.

No request has any blue in it, so blue on a chip is a stray flash. For a longer hunt, set
WS28XX_SEEDS to the number of runs.
"""

import os
import random

import numpy as np
import pytest

from tests.board.output.test_power import MODELS, drawn_ma
from tests.board.stream.test_ddp import StreamingBoard, packet
from tests.support.board_base import strip
from tests.support.stepped_board import TICKS_PERIOD, SteppedBoard
from ws28xx_board.errors import Refusal

SEEDS = range(int(os.environ.get("WS28XX_SEEDS", "6")))
RELAY_PIN = 18
COLORS = ([255, 0, 0], [0, 255, 0], [255, 140, 0], [90, 30, 0])
EFFECTS = ("None", "Painted", "Breathe", "Silk")  # These show no colour but the light's own.
LOOKS = ("Dinner", "Film")
LONGEST_MS = 1500  # of a fade, an alert or a pattern
AT_REST_MS = 5000  # by when those and a stream have ended, and the state is saved
ROOM_KB = 1000  # so that no change of settings takes a restart


def random_strip(rng, name, pin, chip):
    pixels, skip = rng.choice((12, 15)), rng.choice((0, 0, 2))
    length = pixels - skip
    spans = rng.choice(([], [(2, 4)], [(0, 5), (5, length - 5)], [(0, 1), (3, 3), (7, 2)]))
    segments = [
        {"name": f"{name}{index}", "start": start, "length": size, "reverse": rng.random() < 0.5}
        for index, (start, size) in enumerate(spans)
    ]
    return strip(
        name,
        pin,
        chip,
        pixels,
        skip=skip,
        segments=segments,
        reverse=rng.random() < 0.5,
        dead_pixels=rng.choice(([], [4])),
        gamma=rng.choice((1, 2.2, 3)),
        white_balance=rng.choice(([1, 1, 1], [1, 0.6, 0.4])),
        max_current_ma=round(MODELS[chip][3] * pixels) + rng.choice((4, 40, 5000)),
        route=rng.choice(("pulses", "bitstream")),
        **MODELS[chip][0],
    )


def positions(settings, levels):
    """The levels along the light, and which of its pixels work."""
    order = np.arange(settings["skip"], settings["pixels"])[:: -1 if settings["reverse"] else 1]
    return levels[order], ~np.isin(order, settings["dead_pixels"])


class User:
    """Each public method but `act` is one thing that a user may do, with random arguments."""

    def __init__(self, board, rng, strips):
        self.board, self.rng, self.strips = board, rng, strips
        for each in strips:
            board.set_light(each["name"], rgb=COLORS[0])  # a new light is white

    def act(self, *deeds):
        before = self.board.reports()
        self.board.changes()
        boots = self.board.simulation.boots
        try:
            self.rng.choice(deeds)()
        except Refusal as refusal:
            print("  refused:", refusal.message)
            assert refusal.code in ("invalid", "not_found")
            assert self.board.reports() == before
        if self.board.simulation.boots != boots:
            return  # Clients connect anew, and are told everything.
        announced, ids = self.board.changes(), self.board.ids
        for name, report in self.board.reports().items():
            assert report == before.get(name) or ids[name] in announced or None in announced

    def command(self, **fixed):
        rng = self.rng
        choices = {
            "on": rng.random() < 0.7,
            "brightness": rng.choice((0, 1, 2, 40, 128, 255)),
            "rgb": rng.choice(COLORS),
            "effect": rng.choice(EFFECTS + LOOKS),
            "speed": rng.choice((0, 20)),
            "intensity": rng.choice((0, 50, 100)),
            "transition_ms": rng.choice((0, 10, LONGEST_MS)),
        }
        request = dict(rng.sample(sorted(choices.items()), rng.randint(1, 4)))
        self._do("set_light", **{**request, **fixed})

    def paint(self, **fixed):
        rng = self.rng
        run = {"start": rng.randrange(6), "length": rng.randint(1, 4), "rgb": rng.choice(COLORS)}
        action, request = rng.choice(
            [
                ("set_pixels", {"ranges": [run]}),
                ("gradient", {"colors": rng.sample(COLORS, 2)}),
                ("progress", {"percent": rng.uniform(0, 100), "rgb": rng.choice(COLORS)}),
            ]
        )
        self._do(action, **request, **fixed)

    def save_look(self):
        self._do("save_look", name=self.rng.choice(LOOKS))

    def delete_look(self):
        print("delete_look")
        self.board.action("delete_look", name=self.rng.choice(LOOKS))

    def alert(self):
        self._do(
            "alert",
            rgb=self.rng.choice(COLORS),
            pattern=self.rng.choice(("blink", "pulse", "solid")),
            duration_ms=self.rng.choice((0, 100, LONGEST_MS)),
        )

    def stream(self):
        print("stream")
        pixels = self.rng.choices(COLORS, k=self.rng.randint(1, 36))
        self.board.send(packet(pixels), then_ms=25)

    def end_stream(self):
        print("end_stream")
        self.board.action("end_stream")

    def rearrange(self):
        index = self.rng.randrange(len(self.strips))
        old = self.strips[index]
        self.strips[index] = {**old, **random_strip(self.rng, old["name"], old["pin"], old["chip"])}
        print("set_settings", self.strips[index])
        answer = self.board.action("set_settings", settings={"ddp": True, "strips": self.strips})
        if answer.get("restarting"):  # The heap is too full to build them beside the old ones.
            self.board.power_cut()
            self.board.eval("board.start_network()")

    def _do(self, action, **request):
        light = self.rng.choice(sorted(self.board.ids))
        print(action, light, request)
        self.board.action(action, light=light, **request)


def check_frames(frames, strips):
    for frame in frames:
        (settings,) = (each for each in strips if each["pin"] == frame.pin)
        levels = frame.levels
        assert not levels[:, 2:].any(), f"a stray flash on {frame.name}: {frame.pixels}"
        assert drawn_ma(settings["chip"], levels) <= settings["max_current_ma"]
        assert not levels[: settings["skip"]].any() and not levels[settings["dead_pixels"]].any()


def still_pixels(board, strips):
    """Checks the reports against the chips, and gives the pixels of lights that do not move."""
    reports, still = board.reports(), {}
    for settings in strips:
        levels, working = positions(settings, board.strip(settings["name"]).levels)
        moves = board.eval(f"board.light({board.ids[settings['name']]}).strip.moving")
        whole = {"name": settings["name"], "start": 0, "length": len(levels)}
        for light in (whole, *settings["segments"]):
            report = reports[light["name"]]
            span = slice(light["start"], light["start"] + light["length"])
            shown = levels[span][working[span]]
            if not report.on:
                assert not shown.any(), f"{light['name']} is off, but lit"
            elif report.effect == "None":
                assert shown.any(axis=1).all(), f"{light['name']} is on, but dark"
            if not moves and settings["max_current_ma"] > 1000:
                still[light["name"]] = shown.tolist()
    return still


def check_looks(board, strips):
    for name in (each["name"] for each in strips if board.reports()[each["name"]].on):
        pixels = still_pixels(board, strips)
        print("a look of", name)
        board.action("save_look", light=name, name="Now")
        board.action("progress", light=name, percent=50, rgb=COLORS[1], brightness=77)
        board.set_light(name, effect="Now", transition_ms=0)
        board.advance(50)
        assert still_pixels(board, strips) == pixels


def check_rest_and_power_cut(board, strips):
    check_frames(board.advance(AT_REST_MS), strips)
    reports, pixels = board.reports(), still_pixels(board, strips)
    needs_supply = any(reports[each["name"]].on for each in strips if "relay" in each)
    assert needs_supply == bool(board.relay_edges and board.relay_edges[-1].closed)
    print("power cut")
    board.power_cut()
    board.eval("board.start_network()")
    check_frames(board.advance(600), strips)
    assert board.reports() == reports
    assert still_pixels(board, strips) == pixels


@pytest.mark.parametrize("seed", SEEDS)
def test_no_order_of_events_breaks_a_rule(seed):
    rng = random.Random(seed)
    chips = rng.sample(sorted(MODELS), 2)
    strips = [random_strip(rng, "A", 4, chips[0]), random_strip(rng, "B", 13, chips[1])]
    for each in strips[: seed % 3]:
        each["relay"] = {"pin": RELAY_PIN, "settle_ms": 100}
    with StreamingBoard(strips, ticks_ms=TICKS_PERIOD - 3000, heap_kb=ROOM_KB) as board:
        user = User(board, rng, strips)
        common = (user.command,) * 8 + (user.paint, user.alert) * 2
        rare = (user.save_look, user.delete_look, user.stream, user.end_stream, user.rearrange)
        for _ in range(3):
            for _ in range(30):
                user.act(*common, *rare)
                pause_ms = rng.choice((0, 0, 5, 40, 300))
                print("  pause", pause_ms)
                settled_ms = board.now_ms  # earlier frames may be under earlier settings
                frames = board.advance(pause_ms)
                check_frames([it for it in frames if it.time_ms >= settled_ms], strips)
            check_rest_and_power_cut(board, strips)
            check_looks(board, strips)


@pytest.mark.parametrize("seed", SEEDS)
def test_no_order_of_slow_commands_makes_a_jump(seed):
    rng = random.Random(seed)
    settings = random_strip(rng, "A", 4, "ws2913") | {"transition_ms": 1500, "max_current_ma": 5000}
    with SteppedBoard([settings], bits=32) as board:
        user = User(board, rng, [settings])
        slowly = {"transition_ms": LONGEST_MS}
        shown = board.strip().levels.copy()
        for _ in range(60):
            commands = (lambda: user.command(speed=0, **slowly),) * 4
            user.act(*commands, lambda: user.paint(**slowly), user.save_look, user.delete_look)
            pause_ms = rng.choice((0, 20, 200, 700))
            print("  pause", pause_ms)
            for frame in board.advance(pause_ms):
                seen = (np.array([shown, frame.levels]) / 65535) ** (1 / settings["gamma"])
                assert np.abs(seen[1] - seen[0]).max() < 0.08
                shown = frame.levels
