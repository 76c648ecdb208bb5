"""`ws28xx check` on captures made here, and on files that sigrok-cli itself wrote."""

import random
import re
import subprocess
import tracemalloc
import zipfile

import numpy as np
import pytest

from tests.support.waveforms import LONG_T1L, NEOPIXEL, SHORT_T1L, edges_of
from ws28xx_tools import cli

RED_GREEN_BLUE = bytes.fromhex("00ff00 ff0000 0000ff")  # in GRB order
TWO_FRAMES = edges_of(bytes(9), RED_GREEN_BLUE)
COLOURS = ["ff0000", "00ff00", "0000ff"]


def vcd(edges, timescale="1 ns", tick_ns=1, rest_ns=400_000, first=0):
    changes = "".join(
        f"#{round(time_ns / tick_ns)}\n{(index + first + 1) % 2}!\n"
        for index, time_ns in enumerate(edges)
    )
    return (
        f"$timescale {timescale} $end\n$scope module top $end\n$var wire 1 ! data $end\n"
        '$var wire 1 " relay $end\n$var wire 8 # bus [7:0] $end\n$upscope $end\n'
        f'$enddefinitions $end\n#0\n$dumpvars\n{first}!\nx"\nb1010 #\n$end\n'
        f"$comment #1 is no time $end\n{changes}#{round((edges[-1] + rest_ns) / tick_ns)}\n"
    ).encode()


def sample(edges, rate_hz):
    """An analyser's samples, on bit 2. Its clock is 50 ppm off the board's."""
    times_ns = np.arange(7, edges[-1] + 400_000, 1.00005e9 / rate_hz)
    return ((np.searchsorted(edges, times_ns, side="right") & 1) << 2).astype(np.uint8).tobytes()


def written_by_sigrok(path, edges, rate_hz):
    raw = path.with_suffix(".bin")
    raw.write_bytes(sample(edges, rate_hz))
    source = ["-I", f"binary:samplerate={rate_hz}:numchannels=8", "-i", raw]
    kind = {".sr": "srzip", ".vcd": "vcd"}[path.suffix]
    subprocess.run(["sigrok-cli", *source, "-O", kind, "-o", path], check=True)
    return path


def session(path, samples, chunk_bytes=1 << 22, **device):
    device = {"capturefile": "logic-1", "samplerate": "24 MHz", "probe3": "D2", **device}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        lines = [f"{key}={value}" for key, value in device.items()]
        archive.writestr("metadata", "\n".join(["[device 1]", *lines]))
        for number, start in enumerate(range(0, len(samples), chunk_bytes), 1):
            archive.writestr(f"logic-1-{number}", samples[start : start + chunk_bytes])
    return path


@pytest.fixture
def check(tmp_path, capsys):
    """Gives the exit status, the colours printed, and all the text with single spaces."""

    def run(capture, *arguments, chip="ws2812b"):
        if isinstance(capture, bytes):
            (tmp_path / "capture").write_bytes(capture)
            capture = tmp_path / "capture"
        status = cli.main(["check", str(capture), "--chip", chip, *arguments])
        text = re.sub(" +", " ", "".join(capsys.readouterr()))
        return status, re.findall(r"\d #([0-9a-f]+)", text), text

    return run


def test_it_prints_each_pulse_beside_its_window_and_the_pixels(check):
    status, colours, text = check(vcd(TWO_FRAMES), chip="WS2812B-V5")
    assert (status, colours) == (0, COLOURS)
    assert "Frame 2 of 2" in text
    assert "T0H 120 300 ns 220 to 380 ns inside" in text
    assert "T1L 23 600 ns 580 to 1000 ns inside" in text
    assert "reset 1 400 µs at least 280 µs inside" in text
    assert "0-2 0 0 0 #000000" in check(vcd(TWO_FRAMES), "--frame", "1")[2]
    assert check(vcd(TWO_FRAMES), "--color-order", "RGB")[1] == ["00ff00", "ff0000", "0000ff"]


@pytest.mark.parametrize(
    ("edges", "message"),
    [
        (edges_of(RED_GREEN_BLUE, timing=NEOPIXEL), "T0H is 400 ns; the WS2812B-V5 needs 220 to"),
        (edges_of(RED_GREEN_BLUE, timing=SHORT_T1L), "T1L is 350 ns"),
        (edges_of(bytes(3), bytes(3), reset_ns=50_000), "reset is 50 µs"),
        (edges_of(bytes(3), bytes(4)), "ends 8 bits into a pixel"),
        ([*TWO_FRAMES, 2_000_000], "idles high"),
    ],
)
def test_a_violation_is_named_and_fails(check, edges, message):
    status, _, text = check(vcd(edges))
    assert status == 1
    assert message in text


def test_a_ws2913_frame_shows_its_gain_and_sixteen_bits(check):
    status, colours, text = check(vcd(edges_of(bytes.fromhex("08bf 123456789abc"))), chip="ws2913")
    assert (status, colours) == (0, ["123456789abc"])
    assert "Gain 1, 2, 31; check bit 1" in text


@pytest.mark.parametrize(("timescale", "tick_ns"), [("1ps", 0.001), ("100 ps", 0.1), ("10ns", 10)])
def test_other_timescales_and_line_ends(check, timescale, tick_ns):
    capture = b"\xef\xbb\xbf" + vcd(TWO_FRAMES, timescale, tick_ns).replace(b"\n", b"\r\n")
    assert check(capture)[:2] == (0, COLOURS)


def test_frames_that_the_capture_cuts_are_not_held_against_the_board(check):
    edges = edges_of(bytes(9), RED_GREEN_BLUE, bytes(9))
    cut = [time_ns - edges[20] - 100 for time_ns in edges[21:-20]]
    status, colours, text = check(vcd(cut, rest_ns=200, first=1))
    assert (status, colours) == (0, COLOURS)
    assert "Frame 1 of 1" in text


@pytest.mark.parametrize("suffix", [".sr", ".vcd"])
@pytest.mark.parametrize(
    ("timing", "chip", "rate_hz", "expected", "message"),
    [
        (LONG_T1L, "ws2812b", 24_000_000, 0, "sampled at 24 MHz"),
        (LONG_T1L, "ws2913_8bit", 24_000_000, 0, "Every pulse is inside"),
        (LONG_T1L, "ws2812b", 16_000_000, 3, "too low to judge T1L"),
        (NEOPIXEL, "ws2812b", 24_000_000, 1, "T1L is"),
        ((400, 850, 650, 600), "ws2812b", 24_000_000, 3, "too low to judge T0H"),
        ((400, 850, 650, 600), "ws2812b", 100_000_000, 1, "T0H is"),
        (LONG_T1L, "ws2812b", 8_000_000, 3, "too low to judge.*24 MHz or more"),
        (LONG_T1L, "ws2812b", 1_000_000, 3, "too low to judge"),
    ],
)
def test_the_verdict_allows_for_the_sample_rate(
    check, tmp_path, suffix, timing, chip, rate_hz, expected, message
):
    edges = edges_of(bytes(9), RED_GREEN_BLUE * 5, timing=timing)
    status, _, text = check(written_by_sigrok(tmp_path / f"a{suffix}", edges, rate_hz), chip=chip)
    assert status == expected, text
    assert re.search(message, text)


@pytest.mark.parametrize(("rate_mhz", "expected"), [(2, 3), (3, 3), (4, 3), (12, 3), (24, 0)])
def test_a_sample_rate_that_the_file_does_not_give_is_read_from_its_edges(
    check, rate_mhz, expected
):
    changes = np.flatnonzero(np.diff(list(sample(TWO_FRAMES, rate_mhz * 1e6))))
    status, _, text = check(vcd(np.rint(changes * 1000 / rate_mhz).tolist()))
    assert status == expected
    assert f"sampled at {rate_mhz} MHz, going by its edges" in text


def test_wide_samples_in_many_chunks_are_read_in_order(check, tmp_path):
    wide = (np.frombuffer(sample(TWO_FRAMES, 24e6), np.uint8).astype("<u2") << 8).tobytes()
    capture = session(tmp_path / "a.sr", wide, chunk_bytes=2001, unitsize=2, probe11="LED")
    assert check(capture)[:2] == (0, COLOURS)


def test_a_long_capture_is_read_in_little_memory(check, tmp_path):
    frame = sample(edges_of(RED_GREEN_BLUE * 100), 24e6)
    edges = edges_of(*[RED_GREEN_BLUE * 100] * 25)
    for capture, frames in (
        (session(tmp_path / "a.sr", frame * 100), 100),
        (tmp_path / "a.vcd", 25),
    ):
        (tmp_path / "a.vcd").write_bytes(vcd(edges))
        tracemalloc.start()
        status, _, text = check(capture, "--channel", "2" if capture.suffix == ".sr" else "data")
        peak_bytes = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert status == 0
        assert f"Frame {frames} of {frames}" in text
        assert peak_bytes < 10_000_000  # the samples are 24 MB, and the VCD's words 30 MB


def test_a_mistake_is_named(check, tmp_path):
    good = vcd(TWO_FRAMES)
    both = re.sub(rb"(?m)^([01])!$", rb'\1! \1"', good)
    for arguments, message in [
        ((tmp_path / "absent.vcd",), "No such file"),
        ((tmp_path,), "Is a directory"),
        ((b"",), "neither a VCD file nor a sigrok session"),
        ((b"Time [s],Channel 0\n0.0,1\n",), "neither a VCD file nor a sigrok session"),
        ((b"PK\3\4 cut short",), "zip file is damaged"),
        ((good.replace(b"1 ns", b"1 day"),), "$timescale is '1 day'"),
        ((good.replace(b"#400300", b"#3"),), "the time after #400000 is '#3'"),
        ((both,), "Choose with --channel: data, relay"),
        ((good, "--channel", "D7"), "no channel 'D7'. It has data, relay"),
        ((good, "--channel", "relay"), "relay has no pulses"),
        ((good, "--frame", "3"), "no frame 3: data has 2"),
        ((session(tmp_path / "a.sr", b"\0", samplerate="0"),), "sample rate"),
        ((session(tmp_path / "b.sr", b""),), "no logic samples"),
    ]:
        status, _, text = check(*arguments)
        assert (status, message in text) == (1, True), text


def damage(data, chance):
    data = bytearray(data)
    for _ in range(chance.randint(1, 4)):
        at = chance.randrange(chance.choice([min(260, len(data)), len(data)]) or 1)
        junk = chance.choice([b"", b"9" * 19, b" $end ", b"-", b"\n", chance.randbytes(3)])
        data[at : at + chance.choice([0, 1, 1, 3, 40, len(data)])] = junk
    return bytes(data)


@pytest.mark.filterwarnings("error")
def test_no_damaged_file_raises(check, tmp_path):
    chance = random.Random(5)
    samples = sample(TWO_FRAMES, 24e6)
    archive = session(tmp_path / "good.sr", samples).read_bytes()
    statuses = set()
    for _ in range(250):
        flipped = bytearray(archive)
        flipped[chance.randrange(len(flipped))] = chance.randrange(256)
        key, value = chance.choice([("samplerate", b"24 MHz"), ("unitsize", b"1")])
        odd = {key: damage(value, chance).decode("latin-1")}
        for capture in (
            damage(vcd(TWO_FRAMES), chance),
            damage(archive, chance),
            bytes(flipped),
            session(tmp_path / "odd.sr", damage(samples, chance), **odd),
        ):
            statuses.add(check(capture, chip=chance.choice(["ws2812b", "ws2913", "ws2814"]))[0])
    assert statuses == {0, 1, 3}
