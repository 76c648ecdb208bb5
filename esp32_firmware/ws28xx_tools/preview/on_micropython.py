"""Runs in MicroPython, beside the firmware's modules. Does job.json, and prints lines of JSON."""

import builtins
import json
from array import array
from time import ticks_diff, ticks_us

from micropython import heap_lock, heap_unlock

from ws28xx_board.effects import Painter, palettes
from ws28xx_board.effects.own import faults, loading, text, trial
from ws28xx_board.effects.own.guard import Guard, allowed_ms
from ws28xx_board.errors import Refusal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.fields import Fields

_LENGTHS = (8, 60, 1024)
_MOMENTS = 120
_SMALL = 1 << 30


def say(**answer: object) -> None:
    print("\n" + json.dumps(answer))  # The effect may have printed half a line.


def fits(value: object) -> object:
    """Every result in the checked copy of an effect passes through here."""
    if isinstance(value, int) and not -_SMALL <= value < _SMALL:
        raise OverflowError("a number passes 2**30, which needs memory on a board. Divide sooner")
    return value


def rehearse(guard: Guard) -> None:
    """Far more frames than a board tries: from the first moment to the last, on any length."""
    for length in _LENGTHS:
        out = array("I", range(length))
        for intensity in (0, 50, 100):
            painter = trial.painter_for(guard, "Default", 0xFFFFFF, intensity, length)
            say(alive=True)
            for step in range(_MOMENTS):
                for time_ms in (step * 97, ((1 << 29) - 1) // (step * step + 1)):
                    trial.draw(guard, painter, out, time_ms)


def dearest_ns(painter: Painter, length: int) -> int:
    """Each frame counts at its quickest, as the computer has other work too."""
    out = array("I", range(length))
    dearest = 0
    for time_ms in range(0, 12_000, 1009):
        times_us = []
        for _ in range(5):
            began_us = ticks_us()
            heap_lock()
            try:
                for _ in range(4):
                    painter.draw(out, 0, length, time_ms)
            finally:
                heap_unlock()
            times_us.append(ticks_diff(ticks_us(), began_us))
        dearest = max(dearest, min(times_us) * 250)
    return max(1, dearest)


def preview(job: "Fields") -> None:
    with open("effect.txt", "rb") as file:
        source = file.read()
    function = text.function_of(source)
    guard, held_bytes, _ = trial.try_out(source, function)
    say(name=text.usual_name(function), held_bytes=held_bytes, code_size=text.code_size(source))

    length = job["pixels"]
    palette = palettes.known(job["palette"])
    if palette == "Default" and guard.palette:
        palette = guard.palette if palettes.exists(guard.palette) else "Rainbow"
        say(unknown_palette=None if palette == guard.palette else guard.palette)
    painter = trial.painter_for(guard, palette, job["rgb"], job["intensity"], length)
    out = array("I", range(length))
    trial.draw(guard, painter, out, 0)
    say(
        frame_ns=dearest_ns(painter, length),
        fire_ns=dearest_ns(Painter("Fire", "Default", 0, 50, length), length),
        yardstick_ns=dearest_ns(Painter("Fire", "Default", 0, 50, 60), 60),
        allowed_ms=allowed_ms(length),
    )
    for time_ms in job["moments_ms"]:
        trial.draw(guard, painter, out, time_ms)
        say(frame=bytes(out).hex())

    if job["checked"]:
        builtins._fits = fits  # type: ignore[attr-defined]
        guard = loading.load(job["checked"].encode(), function)
    rehearse(guard)


def main() -> None:
    with open("job.json") as file:
        job = json.load(file)
    try:
        preview(job)
        say(done=True)
    except Refusal as refusal:
        say(mistake=refusal.message)
    except KeyboardInterrupt as error:
        say(mistake=faults.line_of(error) + "it does not come to an end, or is far too slow")


main()
