"""Which firmware starts, after every kind of failure, on MicroPython's own littlefs."""

import itertools
from pathlib import Path

import pytest

from tests.board.system.fake_esp32 import run
from ws28xx_tools import firmware

FORMATS = Path(__file__).parents[2] / "formats"
CONFIRMED = (FORMATS / "slot_1.json").read_text()
BEFORE_TRIAL = (FORMATS / "slot_1_before_trial.json").read_text()


def test_new_firmware_gets_one_trial():
    assert run(f"""
        install("slot_a"), install("slot_b"), put("slot.json", {BEFORE_TRIAL!r})
        first = start()
        power_cycle()
        result([first, start(), start()])
    """) == [["slot_a", "", True], ["slot_b", "", False], ["slot_b", "", False]]


@pytest.mark.parametrize("marker", [None, "", '{"slot": "sl', "[]", '{"slot": "slot_c"}'])
@pytest.mark.parametrize("slot", firmware.SLOTS)
def test_a_damaged_marker_still_starts_firmware(marker, slot):
    assert run(f"""
        install({slot!r})
        if {marker!r} is not None:
            put("slot.json", {marker!r})
        result(start())
    """) == [slot, "", False]


def test_no_trial_starts_that_could_not_be_rolled_back():
    assert run(f"""
        install("slot_a"), install("slot_b"), put("slot.json", {BEFORE_TRIAL!r})
        os.mkdir("slot.tmp")  # so that the marker cannot be written
        result(start())
    """) == ["slot_b", "", False]


def test_confirmed_firmware_that_keeps_crashing_gives_way_to_the_spare():
    starts, waited_ms = run(f"""
        install("slot_a"), install("slot_b", "raise KeyError('é boom')")
        put("slot.json", {CONFIRMED!r})
        starts = [start() for _ in range(4)]
        power_cycle()
        result([starts + [start()], time.now_ms])
    """)
    assert [slot for slot, _, _ in starts] == ["slot_b"] * 3 + ["slot_a"] * 2
    assert "KeyError:  boom" in starts[3][1]
    assert waited_ms == 0


@pytest.mark.parametrize(
    ("failure", "cause"),
    [
        ("1 // 0", "ZeroDivisionError"),
        ("__main__.machine.cause = 3", "watchdog"),
        ("__main__.machine.cause = 2", "panicked"),
    ],
)
def test_with_no_spare_it_pauses_between_tries_and_writes_nothing(failure, cause):
    times_s, crash, unchanged = run(f"""
        install("slot_a", {failure!r}), put("slot.json", '{{"slot": "slot_a"}}')
        before = bytes(flash.content)
        times_s = [start() and time.now_ms // 1000 for _ in range(6)]
        result([times_s, started[1], flash.content == before])
    """)
    assert times_s == [0, 0, 0, 300, 600, 900]
    assert cause in crash
    assert unchanged


def test_switching_the_power_quickly_and_esptools_reset_are_no_crash():
    assert run("""
        install("slot_a")
        starts = [start() for _ in range(5)]  # RTC memory may outlast a short cut.
        machine.cause, machine.rtc = machine.WDT_RESET, b""
        result([starts + [start()], time.now_ms])
    """) == [[["slot_a", "", False]] * 6, 0]


UPDATE = """
        from ws28xx_board.actions import update
        from ws28xx_board.errors import Refusal
        from ws28xx_board.system import supervisor

        def full_update():
            supervisor.on_trial, supervisor.restart_at_s, supervisor.uptime_s = False, 0, 10
            while not update.update_begin(None, {}, b"")["ready"]:
                pass
            for path, content in FILES.items():
                for offset in range(0, len(content), 1536):
                    request = {"path": path, "offset": offset}
                    update.update_write(None, request, [content[offset : offset + 1536]])
            update.update_commit(None, {"sha256": SHA256}, b"")
            supervisor.on_trial, supervisor.restart_at_s = start()[2], 0
            return update.update_confirm(None, {}, b"")["state"]

        install("slot_a"), install("slot_b"), put("settings.json", "mine")
        put("slot.json", '{"slot": "slot_b", "spare": true}')
        start()
"""


def with_update(code):
    app = """
import __main__
from ws28xx_board.api import big
def main(crash, on_trial):
    __main__.started = ["new" if big.TEXT == "x" * 5000 else "damaged", crash, on_trial]
    raise SystemExit
"""
    sources = {"app": app, "api/big": f"TEXT = {'x' * 5000!r}"}
    files = {
        f"ws28xx_board/{name}.mpy": firmware.compile_module(source, name, "x86")
        for name, source in sources.items()
    }
    return run(f"\n        FILES, SHA256 = {files!r}, {firmware.digest(files)!r}{UPDATE}{code}")


def test_a_power_cut_at_every_flash_write_of_an_update():
    outcomes = with_update("""
        before = bytes(flash.content)
        outcomes = []
        while not outcomes or cut:
            flash.content[:] = before
            power_cycle(), start()
            flash.writes_left = len(outcomes)
            try:
                full_update()
            except (PowerCut, Refusal):
                pass
            cut = flash.writes_left == 0
            power_cycle()
            booted = start()
            assert open("settings.json").read() == "mine"
            power_cycle(), start()
            outcomes.append([booted[0], booted[2], full_update()])
        result(outcomes)
    """)
    assert len(outcomes) > 50
    assert {again for _, _, again in outcomes} == {"confirmed"}
    # Old until the commit, new on trial, old again if the trial is cut, and then new for good.
    phases = [outcome[:2] for outcome, _ in itertools.groupby(outcomes)]
    assert phases == [["slot_b", False], ["new", True], ["slot_b", False], ["new", False]]


def test_a_filesystem_of_any_fullness_takes_the_update_or_stays_as_it_was():
    outcomes = with_update("""
        os.rename("slot_a", "in_use")  # so that clearing it makes no room
        before, free_blocks = bytes(flash.content), os.statvfs("/flash")[3]
        outcomes = []
        for blocks in range(free_blocks - 12, free_blocks + 1):
            flash.content[:] = before
            power_cycle(), start()
            put("filler", "x" * (4080 * blocks))
            try:
                state = full_update()
            except Refusal as refusal:
                state = refusal.message
            power_cycle()
            put("state.bin", "the lights can still be saved")
            outcomes.append([state, start()[0], "staging" in os.listdir()])
        result(outcomes)
    """)
    full = "The board's flash is full; its firmware stays as it was"
    assert set(map(tuple, outcomes)) == {("confirmed", "new", False), (full, "slot_b", False)}
