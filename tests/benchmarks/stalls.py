"""How long a client's requests hold up a running Rainbow, in RV32 instructions.

python -m tests.benchmarks.stalls 300/8            every step, on 300 pixels in 8 segments
python -m tests.benchmarks.stalls 300 readings     and where that step's instructions go
"""

import argparse
import asyncio
import base64
import json
import struct
import warnings
from collections import namedtuple
from dataclasses import dataclass, field

from aioesphomeapi import api_pb2
from aioesphomeapi.core import MESSAGE_TYPE_TO_PROTO
from noise.connection import Keypair, NoiseConnection

from tests.benchmarks import rv32
from tests.benchmarks.rows import Row
from tests.board.api.clients import TYPES, Client, call_request, frame
from tests.memory.layouts import layout
from tests.support.board_base import KEY
from tests.support.simulated_board import SimulatedBoard
from ws28xx_tools import firmware
from ws28xx_tools.simulator.line_map import LineMap

Figures = namedtuple("Figures", "stall took_ms frames flash_writes")
ROUND_TRIP_MS = 10
UNDISTURBED = ("quiet 1", "quiet 2", "quiet 3")
FIRST_ACTIONS = ("describe", "get_settings", "get_hardware")
CONNECTING = ("handshake", "hello", "device info", "entities", "states", *FIRST_ACTIONS)
# Each row is the worst of the steps whose names begin so.
ROWS = [
    ("The integration's regular readings", ("readings",), 1_000_000),
    ("A change of brightness or colour", ("brightness", "colour"), 2_000_000),
    ("The card's live picture", ("preview",), 2_000_000),
    ("A save", ("save",), 2_000_000),
    ("A change of effect", ("effect",), 3_000_000),
    ("A client connecting, with its first actions", CONNECTING, 3_000_000),
]


async def _prepare(settings):
    """The files of a board that shows Rainbow, and the keys of its actions and lights."""
    with SimulatedBoard(settings, soc="esp32c3") as board:
        async with Client(board) as client:
            await client.call("set_light", light="Strip", on=True, effect="Rainbow", brightness=200)
            await client.call("restart")  # which saves
        await board.until(lambda: board.boots == 2 and board.listening)
        files = {path.name: path.read_bytes() for path in board.flash.glob("[!.]*.*")}
    return files, {name: each.key for name, each in (client.actions | client.entities).items()}


def _steps(keys):
    """By name: the request, and for how many ms after its answer the step goes on."""
    steps = {
        "settling": (None, 6000),
        **dict.fromkeys(UNDISTURBED, (None, 200)),
        "handshake": (None, 200),
        "hello": (api_pb2.HelloRequest(api_version_major=1, api_version_minor=14), 200),
        "device info": (api_pb2.DeviceInfoRequest(), 200),
        "entities": (api_pb2.ListEntitiesRequest(), 200),
        "states": (api_pb2.SubscribeStatesRequest(), 200),
        **{action: (call_request(keys[action], "{}"), 200) for action in FIRST_ACTIONS},
        "after connecting": (None, 6000),
        "readings": (call_request(keys["status"], "{}"), 30_000),  # as the integration polls
        "readings again": (call_request(keys["status"], "{}"), 500),
    }
    for number, start in enumerate((0, 150) * 8, 1):
        text = json.dumps({"strip": keys["Strip"] // 8, "start": start})
        steps[f"preview {number}"] = call_request(keys["get_pixels"], text), 40
    for light, suffix in ("Strip", ""), ("Part 3", " of a segment"):
        if light not in keys:
            continue
        for name, request in {
            "brightness": {"brightness": 120},
            "effect": {"effect": "Fire"},
            "effect again": {"effect": "Aurora"},
            "colour": {"rgb": [255, 120, 30]},
            "effect after a colour": {"effect": "Rainbow"},
        }.items():
            text = json.dumps({"light": keys[light] // 8, "on": True, **request})
            steps[name + suffix] = call_request(keys["set_light"], text), 1200
        steps["save" + suffix] = None, 6000
    return steps


def _noise(side, secret):
    noise = NoiseConnection.from_name(b"Noise_NNpsk0_25519_ChaChaPoly_SHA256")
    getattr(noise, f"set_as_{side}")()
    noise.set_psks(base64.b64decode(KEY))
    noise.set_prologue(b"NoiseAPIInit\0\0")
    noise.set_keypair_from_private_bytes(Keypair.EPHEMERAL, secret)
    with warnings.catch_warnings(action="ignore"):  # about that fixed key
        noise.start_handshake()
    return noise


def _decrypt(noise, stream):
    bodies = []
    while stream[:1] == b"\1":
        end = 3 + int.from_bytes(stream[1:3])
        bodies.append(stream[3:end])
        stream = stream[end:]
    for plain in map(noise.decrypt, bodies[2:]):
        yield MESSAGE_TYPE_TO_PROTO[int.from_bytes(plain[:2])].FromString(plain[4:])


def visit(strips, profiled=None, last=None):
    """The `Figures` of each step up to `last`, and the `Call` tree of the `profiled` one."""
    settings = layout(strips, "esp32c3")
    settings["strips"][0]["route"] = "bitstream"
    files, keys = asyncio.run(_prepare(settings))
    steps = _steps(keys)
    if last and last not in steps:
        raise SystemExit(f"The steps are: {', '.join(steps)}")
    steps = dict(list(steps.items())[: list(steps).index(last) + 1 if last else None])

    # The board's secret is fixed (on_board/c3.py), so its half of the handshake can be foreseen.
    ours, its = _noise("initiator", bytes(range(32))), _noise("responder", bytes(range(100, 132)))
    greeting = ours.write_message()
    its.read_message(greeting)
    ours.read_message(its.write_message())
    script = ""
    for name, (message, lasts_ms) in steps.items():
        request = frame(b"") + frame(b"\0" + greeting) if name == "handshake" else b""
        if message is not None:
            body = message.SerializeToString()
            head = struct.pack(">HH", TYPES[type(message)], len(body))
            request = frame(ours.encrypt(head + body))
        script += f"{lasts_ms},{int(name == profiled)},{request.hex()}\n"

    files |= {"steps.txt": script.encode(), "main.py": firmware.LAUNCHER.read_bytes()}
    printed = rv32.run("import visit", files)
    lines = {"step": [], "call": [], "sent": []}
    for kind, *values in (line.split("\t") for line in printed.splitlines()):
        lines.get(kind, []).append(values)
    answers = _decrypt(ours, bytes.fromhex(lines["sent"][0][0]))
    successes = [answer.success for answer in answers if hasattr(answer, "success")]
    calls = sum(isinstance(step[0], api_pb2.ExecuteServiceRequest) for step in steps.values())
    assert successes == [True] * calls, printed[:1000]
    figures = dict(zip(steps, (Figures(*map(int, step)) for step in lines["step"]), strict=True))
    assert all(each.flash_writes for name, each in figures.items() if name.startswith("save"))
    return figures, _tree(lines["call"])


def stalls(figures):
    """Each step's longest stretch, less what an undisturbed frame takes."""
    steady = min(figures[name].stall for name in UNDISTURBED)
    skipped = ("settling", *UNDISTURBED)
    return {name: max(0, it.stall - steady) for name, it in figures.items() if name not in skipped}


@dataclass
class Call:
    name: str
    instructions: int = 0
    count: int = 0
    inner: dict = field(default_factory=dict)

    def add(self, other):
        same = self.inner.setdefault(other.name, Call(other.name))
        same.instructions += other.instructions
        same.count += other.count
        for call in other.inner.values():
            same.add(call)

    def lines(self, least, indent=""):
        for call in sorted(self.inner.values(), key=lambda call: -call.instructions):
            if call.instructions >= least:
                own = call.instructions - sum(each.instructions for each in call.inner.values())
                yield f"{call.instructions:>10,} {own:>10,} {call.count:>5}  {indent}{call.name}"
                yield from call.lines(least, indent + "  ")


def _tree(ended_calls):
    """The calls come in the order in which they ended, so each follows those that it made."""
    pending = []
    in_source = LineMap.of_build(firmware.build(rv32.ARCH))
    for depth, instructions, file, line, function in ended_calls:
        name = in_source(f'File "{file}", line {line}, in {function}') if file else function
        call = Call(name, int(instructions), 1)
        while pending and pending[-1][0] > int(depth):
            call.add(pending.pop()[1])
        pending.append((int(depth), call))
    root = Call("")
    for _, call in pending:
        root.add(call)
    return root


def measure(details):
    rows = []
    details["stalls"] = {}
    for strips, where in ("300", "300 pixels"), ("300/8", "in 8 segments"):
        details["stalls"][strips] = found = stalls(visit(strips)[0])
        for title, beginnings, target in ROWS:
            worst = max((name for name in found if name.startswith(beginnings)), key=found.get)
            rows.append(Row(f"{title}, {where}", found[worst], at_most=target, note=worst))
    figures, _ = visit("1024", last=CONNECTING[-1])
    took_ms = sum(figures[name].took_ms + ROUND_TRIP_MS for name in CONNECTING)
    rate = sum(figures[name].frames for name in CONNECTING) * 1000 / took_ms
    title = "Time to connect, 1024 pixels, 160 instructions a µs"
    return [
        *rows,
        Row(title, took_ms / 1000, "s", at_most=5, note=f"{rate:.0f} frames/s meanwhile"),
    ]


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("strips")
    parser.add_argument("step", nargs="?")
    args = parser.parse_args()
    figures, tree = visit(args.strips, args.step, args.step)
    print(f"{min(figures[name].stall for name in UNDISTURBED):>10,}  (a frame, not counted below)")
    for name, stall in stalls(figures).items():
        print(f"{stall:>10,}  {name}" + " (writes the flash)" * bool(figures[name].flash_writes))
    if args.step:
        print(f"\n{'In all':>10} {'Its own':>10} Calls")
        print(*tree.lines(figures[args.step].stall // 100), sep="\n")


if __name__ == "__main__":
    main()
