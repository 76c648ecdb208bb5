"""`ws28xx check`: hold a logic analyser's capture against a chip's datasheet."""

import argparse
import itertools
from dataclasses import replace
from pathlib import Path

from ws28xx_tools.capture.inspection import Inspection, Verdict, choose_channel, open_capture
from ws28xx_tools.capture.source import parse_rate_hz
from ws28xx_tools.errors import UserError
from ws28xx_tools.wire.datasheets import (
    DATASHEETS,
    chip_id,
    color_order,
    describe_range,
    describe_window,
)
from ws28xx_tools.wire.pixels import GAIN_WORD_PLACES

_IN_SPEC, _OUT_OF_SPEC, _CANNOT_JUDGE = 0, 1, 3


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("capture", type=Path, metavar="CAPTURE", help="a VCD file, or a sigrok session (.sr)")
    add("--chip", required=True, type=chip_id, metavar="ID", help=", ".join(DATASHEETS))
    add(
        "--channel",
        "--pin",
        metavar="NAME",
        help="such as D0, gpio16 or 16 (default: the one that carries data)",
    )
    add("--frame", type=int, metavar="N", help="the frame to print, from 1 (default: the last)")
    add("--color-order", type=color_order, metavar="ORDER", help="default: the chip's")
    add("--gain-word", choices=GAIN_WORD_PLACES, help="where a WS2913's is (default: the chip's)")
    add("--sample-rate", type=_rate_hz, metavar="RATE", help="such as 24MHz, if the file lacks it")
    parser.epilog = "Exits with 0 if all is inside the datasheet, 1 if not, 3 if it cannot tell."


def run(args: argparse.Namespace) -> int:
    sheet = DATASHEETS[args.chip]
    sheet = replace(
        sheet, order=args.color_order or sheet.order, gain_word=args.gain_word or sheet.gain_word
    )
    try:
        capture = open_capture(args.capture)
        channel = choose_channel(capture, args.channel)
        sample_ns = args.sample_rate and 1e9 / args.sample_rate
        inspection = Inspection(capture, channel, sheet, sample_ns, args.frame)
    except OSError as error:
        raise UserError(f"Cannot read {args.capture}: {error.strerror or error}") from None
    if not any(tally.count for tally in inspection.tallies.values()):
        raise UserError(f"{channel} has no pulses. Check the probe, its ground and the trigger")
    if args.frame is not None and not inspection.frame:
        raise UserError(f"There is no frame {args.frame}: {channel} has {inspection.frame_count}")

    print(f"{channel}: {capture.end_ns / 1e6:.3f} ms, {_sampling(inspection)}")
    _print_frame(inspection)
    _print_pulses(inspection)
    status, conclusion = _conclude(inspection)
    print(f"\n{conclusion}")
    return status


def _sampling(inspection: Inspection) -> str:
    if not inspection.sample_ns:
        return "edges taken as exact"
    rate = f"sampled at {1000 / inspection.sample_ns:.3g} MHz"
    return f"{rate}, going by its edges" if inspection.sample_is_guessed else rate


def _print_frame(inspection: Inspection) -> None:
    if not inspection.frame:
        print("\nThe capture holds no whole frame.")
        return
    number, burst, reading = inspection.frame
    pixels = reading.levels.tolist()
    print(
        f"\nFrame {number} of {inspection.frame_count}, at {burst.start_ns / 1e6:.3f} ms: "
        f"{len(pixels)} pixel{'' if len(pixels) == 1 else 's'}"
    )
    if reading.gain:
        print(f"  Gain {', '.join(map(str, reading.gain))}; check bit {reading.check_bit}")
    names = ("red", "green", "blue", "white", "cool white")[: len(inspection.sheet.order)]
    print(f"  {'Pixel':<11}" + "".join(f"{name:>7}" for name in names))
    digits = inspection.sheet.channel_bits // 4
    first = 0
    for pixel, equals in itertools.groupby(pixels):
        last = first + len(list(equals)) - 1
        place = f"{first}-{last}" if last > first else str(first)
        levels = "".join(f"{level:>7}" for level in pixel)
        print(f"  {place:<11}{levels}   #" + "".join(f"{level:0{digits}x}" for level in pixel))
        first = last + 1


def _print_pulses(inspection: Inspection) -> None:
    print(f"\n  {'Pulse':<8}{'Count':>10}  {'Measured':<24}{inspection.sheet.name:<20}Verdict")
    for kind, tally in inspection.tallies.items():
        measured = describe_range(tally.shortest_ns, tally.longest_ns) if tally.count else "-"
        verdict = inspection.verdict(tally)
        print(
            f"  {kind:<8}{tally.count:>10}  {measured:<24}{describe_window(tally.window):<20}"
            + verdict.value
            + (f" ({tally.outside})" if verdict is Verdict.OUTSIDE else "")
        )


def _conclude(inspection: Inspection) -> tuple[int, str]:
    name = inspection.sheet.name
    if inspection.too_coarse:
        text = (
            "The sample rate is too low to judge, and the pixels may be wrong too. "
            "Capture at 24 MHz or more."
        )
        if inspection.sample_is_guessed:
            text += " If it was higher than it looks, give it with --sample-rate."
        return _CANNOT_JUDGE, text
    if inspection.first_violations:
        lines = [
            f"  At {violation.time_ns / 1e6:.3f} ms, {violation.message}"
            for violation in inspection.first_violations.values()
        ]
        return _OUT_OF_SPEC, "\n".join([f"Outside the {name} datasheet:", *lines])
    verdicts = {kind: inspection.verdict(tally) for kind, tally in inspection.tallies.items()}
    if close := [kind for kind, verdict in verdicts.items() if verdict is Verdict.UNDECIDED]:
        return _CANNOT_JUDGE, (
            f"The sample rate is too low to judge {' and '.join(close)}: "
            "the measurement is outside the window, but by less than one sample."
        )
    if not inspection.frame:
        return _CANNOT_JUDGE, "The pulses are inside their windows. Capture a whole frame as well."
    unseen = [kind for kind, verdict in verdicts.items() if verdict is Verdict.UNSEEN]
    caveat = f" Not in this capture: {', '.join(unseen)}." if unseen else ""
    return _IN_SPEC, f"Every pulse is inside the {name} datasheet.{caveat}"


def _rate_hz(text: str) -> float:
    if rate_hz := parse_rate_hz(text):
        return rate_hz
    raise argparse.ArgumentTypeError(f"'{text}' is not a rate such as 24MHz")
