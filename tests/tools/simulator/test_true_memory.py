"""The true-memory simulator, against what the release did on the official images in an emulator."""

import pytest

from tests.memory.layouts import layout
from tests.memory.usage import in_use
from tests.support.release import ReleasedBoard
from tests.support.stepped_board import SteppedBoard
from ws28xx_tools.simulator.simulation import BoardError


@pytest.mark.parametrize("strips", ["100", "2x60"])
def test_the_release_crashes_before_wifi_where_it_does_on_an_esp32(strips):
    board = ReleasedBoard(layout(strips), true_memory=True)
    with board.simulation as simulation:
        simulation.power_on()
        board.wait_for(lambda: board.boots > 1 or board.listening)
        assert not board.listening
        growth, abort, *_ = simulation.memory_faults
        assert "area 3" in growth and "abort" in abort
        assert 'File "ws28xx_board.setup.boot"' in board.console


@pytest.mark.parametrize(
    ("soc", "strips", "live_bytes", "idf_bytes", "heap_bytes"),
    [
        ("esp32", "60", 95_584, 22_564, 112_000),
        ("esp32", "300", 83_056, 23_368, 112_000),
        ("esp32", "1024", 88_192, 23_392, 112_000),
        ("esp32c3", "1024", 88_400, 22_912, 128_000),
    ],
)
async def test_the_release_runs_with_the_figures_of_the_official_image(
    soc, strips, live_bytes, idf_bytes, heap_bytes
):
    with ReleasedBoard(layout(strips), true_memory=True, soc=soc) as board:
        memory = await in_use(board)
    assert memory.live_bytes == pytest.approx(live_bytes, rel=0.02)
    assert memory.idf_free_bytes == pytest.approx(idf_bytes, abs=1000)
    assert memory.greatest_heap_bytes == heap_bytes


def bare(**options):
    return SteppedBoard(boot=False, true_memory=True, **options)


def as_firmware(board, code):
    """Run code in a module of the firmware's. Its names are in `firmware` afterwards."""
    (board.flash / "probe.py").write_text(code)
    board.eval("from standins.memory import as_firmware\nimport sys\nsys.modules.pop('probe', 0)")
    board.eval("firmware = as_firmware(__import__, 'probe')")


def test_the_heap_doubles_then_takes_the_largest_block_and_gives_it_back():
    with bare(strict=False) as board:
        start = board.memory()
        assert [area.size for area in start.areas] == [56_000]
        as_firmware(board, "ballast = [bytearray(10_000) for _ in range(9)]")
        doubled = board.memory()
        assert [area.size for area in doubled.areas] == [56_000, 56_000]
        assert start.idf_free_bytes - doubled.idf_free_bytes == 59_396
        assert not board.simulation.memory_faults

        board.eval("firmware.ballast.append(as_firmware(bytearray, 20_000))")
        assert board.memory().idf_free_bytes < doubled.idf_free_bytes - 50_000
        assert "area 3" in board.simulation.memory_faults[0]
        with pytest.raises(BoardError, match="MemoryError"):
            board.eval("as_firmware(bytearray, 60_000)")
        board.eval("firmware.ballast[-1] = None")
        after = board.memory()
        assert (len(after.areas), after.most_areas) == (2, 3)
        assert after.idf_least_bytes < after.idf_free_bytes == doubled.idf_free_bytes


def test_growth_past_the_doubled_heap_fails_a_test():
    with pytest.raises(AssertionError, match="area 3"), bare() as board:
        as_firmware(board, "ballast = [bytearray(10_000) for _ in range(12)]")


def test_psram_takes_the_growth_and_leaves_the_radio_its_memory():
    with bare(psram=True) as board:
        as_firmware(board, "ballast = [bytearray(10_000) for _ in range(100)]")
        board.eval("__import__('network').WLAN().active(True)")
        assert board.memory().live_bytes > 1_000_000


def test_free_memory_counts_the_block_that_the_heap_could_take():
    with bare() as board:
        memory = board.memory()
        board.eval("import esp32, gc")
        spare_bytes = 56_000 - memory.live_bytes
        assert board.eval("gc.mem_free()") == spare_bytes + memory.idf_largest_bytes
        regions = board.eval("esp32.idf_heap_info(esp32.HEAP_DATA)")
        assert sum(free for _, free, _, _ in regions) == pytest.approx(139_520, abs=100)


def test_only_the_firmware_pays_for_its_names_and_not_for_built_in_ones():
    def cost(names):
        before = board.live_bytes()
        as_firmware(board, f"for name in {' '.join(names)!r}.split(): hasattr(1, name)")
        return board.live_bytes() - before

    with bare() as board:
        cost(["first"])
        own = [f"a_name_of_twenty_{number:03}" for number in range(30)]
        board.eval(f"{own[0]} = bytearray(50_000)")
        assert cost(["bitstream_rmt", "wake_on_ext0", "gap_advertise", "PM_POWERSAVE"] * 8) < 50
        assert cost(own) >= 30 * 21


def test_machine_code_stays_in_esp_idf_for_good():
    with bare() as board:
        board.eval("import esp32")
        free = "sum(region[1] for region in esp32.idf_heap_info(esp32.HEAP_EXEC))"
        before = board.eval(free)
        as_firmware(board, "@micropython.viper\ndef f(a: int):\n" + " a = a * 3 + 1\n" * 200)
        board.eval("del firmware, sys.modules['probe']")
        assert board.live_bytes() < 3000
        assert before - board.eval(free) > 1500


def test_floats_have_single_precision_and_a_wait_lasts_to_the_next_tick():
    with bare() as board:
        assert board.eval("16777216.0 + 1 == 16777216.0")
        board.eval("import select; from standins.clock import _host; start = _host.ticks_us()")
        board.eval("for _ in range(21): select.poll().poll(1)")
        assert board.eval("_host.ticks_diff(_host.ticks_us(), start)") >= 150_000


def test_an_s2_without_psram_has_no_room_for_the_release():
    board = ReleasedBoard(layout("300"), true_memory=True, soc="esp32s2")
    with board.simulation as simulation:
        simulation.power_on()
        board.wait_for(lambda: board.boots > 1 or board.listening or "failed" in board.console)
        assert not board.listening
