"""The memory budget: what everything costs, and what fits. docs/architecture.md has the reasons.

A board's heap does not stop at a wall. It takes the network's memory first, so all that is large
is checked here before it is made. Figures are bytes on a 32-bit chip, rounded up. Strips come with
their defaults.
"""

import gc

from ws28xx_board.errors import Refusal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.fields import Fields

# Of the heap that is free at power-on. It pays for clients, requests and code that is passing.
_RESERVE_BYTES = 23_000
# What is free at power-on differs a little each time, and settings that ran must run again.
_LENIENCY_BYTES = 1500
# What stays free beside a long request.
_FLOOR_BYTES = 7000
LISTING_BYTES = 20_000  # beside that: to list the entities while other clients do as they like
# Beside that: for a change of settings, and at its fullest to build strips anew.
CHANGE_BYTES = 22_000
CHANGE_BYTES_A_LIGHT = 700
REBUILD_BYTES = 7000
# A board has less only while something that looks like an address holds garbage.
LEAST_CHANGE_BYTES = 9000
# Of the allowance: what the change of settings itself may have left in pieces.
_TRAMPLED_BYTES = 15_000
# A longer block is "large": a heap that has been in use cannot be trusted to have one.
SMALL_BLOCK_BYTES = 4096

# What a plain ESP32 has for its strips, for checking settings away from a board.
TYPICAL_BYTES = 47_400

_STRIP_BYTES = 3900  # with an effect, and another that is fading out
_SEGMENT_BYTES = 1300  # with an effect of its own
_SEGMENT_RULES_BYTES = 5000  # their code, and the effects that may be fading out
_WIPE_BYTES = 2400  # Each strip has its own copy of the code.
_WIPED_SEGMENT_BYTES = 120
_FAINT_BYTES = 3000  # the code that limits the current and keeps dim lights lit
_WHITES_BYTES = 1500
_SPREAD_BYTES = 1000
_SUPPLY_BYTES = 2500
_CURVE_BYTES = 1100
_DEAD_PIXEL_BYTES = 16
_PALETTE_BYTES = 400  # of the user's own: kept, and in the lists that clients are sent
_OWN_EFFECTS_BYTES = 6000  # with any effect of the user's: brushes, guard and a new table of names
_OWN_EFFECT_BYTES = 400  # its place in the lists
_COMPILING_BYTES = 9  # for each character of its code, as it starts
_COMPILING_IN_RESERVE_BYTES = 6000
_STREAMS_BYTES = 6000
_IN_STEP_BYTES = 3000
_INPUTS_CODE_BYTES = 4500
_INPUT_BYTES = 400
_PULSES_CODE_BYTES = 1500
_SPI_BYTES = 1000  # beside its slots
_MOST_FOR_PULSES_BYTES = 40_000

# Of ESP-IDF's memory.
RADIO_BYTES = 50_000
SYSTEM_BYTES_FOR_MORE_CODE = 22_500  # so that 20 KB stay after an encoder, or pulses and a channel
_CHANNELS_WITHOUT_PSRAM = 2  # each takes about 1 KB, of the 3 KB that can be spared
_ROOMY_BYTES = 200_000  # No board without PSRAM has as much for its strips.


def allowance(free_at_power_on: int, stored: bool = False) -> int:
    """What strips and features may take. `stored` settings have been accepted before."""
    return free_at_power_on - _RESERVE_BYTES + (_LENIENCY_BYTES if stored else 0)


def needed(settings: "Fields", strips: "list[Fields]", on_pulses: "list[Fields]") -> int:
    """The most that these ever hold: with every light on its own effect, and all painted."""
    total = _STREAMS_BYTES if settings.get("ddp") else 0
    total += _PALETTE_BYTES * len(settings.get("palettes", ()))
    total += _IN_STEP_BYTES if settings.get("in_step") else 0
    total += _inputs_bytes(settings.get("inputs", []), strips)
    total += _FAINT_BYTES + (_SUPPLY_BYTES if settings.get("max_current_ma") is not None else 0)
    total += _WHITES_BYTES if any("w" in strip["color_order"] for strip in strips) else 0
    total += _SPREAD_BYTES if any(it["group"] > 1 or it["mirror"] for it in strips) else 0
    total += _CURVE_BYTES * len({strip["gamma"] for strip in strips})
    total += _SEGMENT_RULES_BYTES if any(strip["segments"] for strip in strips) else 0
    for strip in strips:
        total += _STRIP_BYTES + _SEGMENT_BYTES * len(strip["segments"])
        total += _SPI_BYTES + 4 * strip["wire_bytes"] if strip["route"] == "spi" else 0
        total += _DEAD_PIXEL_BYTES * len(strip["dead_pixels"]) + _pixels_bytes(strip)
        if _has_wiper(strip):
            total += wipe_bytes(strip["pixels"], len(strip["segments"]))
    return total + _pulses_bytes(on_pulses)


def _inputs_bytes(inputs: "list[Fields]", strips: "list[Fields]") -> int:
    total = _INPUTS_CODE_BYTES + _INPUT_BYTES * len(inputs) if inputs else 0
    wiped = [it.get("light") for it in inputs if "on_off" in it]
    for strip in strips:
        lights = [strip] + list(strip["segments"])
        if not _has_wiper(strip) and any(it.get("id", 0) in wiped for it in lights):
            total += wipe_bytes(strip["pixels"], len(lights) - 1)
    return total


def _has_wiper(strip: "Fields") -> bool:
    return bool(strip["on_off"] != "fade" or strip["step_by_step"])


def wipe_bytes(pixels: int, segments: int) -> int:
    return _WIPE_BYTES + pixels + _WIPED_SEGMENT_BYTES * segments


def for_own_effects(headers: "list[Fields]") -> int:
    """With all showing. They are no settings, so this comes off what is free at power-on."""
    if not headers:
        return 0
    compiling = _COMPILING_BYTES * max(header["code_size"] for header in headers)
    total = _OWN_EFFECTS_BYTES + max(0, compiling - _COMPILING_IN_RESERVE_BYTES)
    for header in headers:
        # A board keeps the names in a text for good, and holds them already if it is sent again.
        total += _OWN_EFFECT_BYTES + header["held_bytes"] + header["code_size"] // 2
    return int(total)


def _pixels_bytes(strip: "Fields") -> int:
    paint_bytes = strip["picture_pixels"] * 7 // 2
    # A whole painting or look may arrive in one message, as base64. The reserve holds a short one.
    message_bytes = max(0, 4 * strip["picture_pixels"] - SMALL_BLOCK_BYTES)
    margin_bytes = 4 * strip["picture_pixels"]  # for the gaps that a heap has after long use
    return int(paint_bytes + message_bytes + margin_bytes + sum(strip_blocks(strip)))


def strip_blocks(strip: "Fields") -> "list[int]":
    """The wire, the picture, the spare picture, and with segments a third."""
    return [strip["wire_bytes"]] + [4 * strip["picture_pixels"]] * (3 if strip["segments"] else 2)


def pulses_blocks(strip: "Fields") -> "list[int]":
    """RMT's symbols, and the list that they are made from."""
    return [32 * strip["wire_bytes"], 64 * strip["wire_bytes"]]


def _pulses_bytes(strips: "list[Fields]") -> int:
    """Strips of one length share their list."""
    blocks = [pulses_blocks(strip) for strip in strips]
    if not blocks:
        return 0
    return _PULSES_CODE_BYTES + sum(it[0] for it in blocks) + sum({it[1] for it in blocks})


def allows_pulses(
    settings: "Fields", strips: "list[Fields]", on_pulses: "list[Fields]", allowed: int
) -> bool:
    """Whether `route: auto` may put these on pulses. It leaves room for the strips to grow."""
    return (
        _has_channels(on_pulses, allowed)
        and _pulses_bytes(on_pulses) <= _MOST_FOR_PULSES_BYTES
        and needed(settings, strips, on_pulses) <= allowed * 3 // 4
    )


def _has_channels(on_pulses: "list[Fields]", allowed: int) -> bool:
    return len(on_pulses) <= _CHANNELS_WITHOUT_PSRAM or allowed > _ROOMY_BYTES


def check(settings: "Fields", strips: "list[Fields]", allowed: int) -> None:
    """Refuse the first strip that does not fit, and say what would."""
    for index, strip in enumerate(strips):
        so_far = strips[: index + 1]
        on_pulses = [it for it in so_far if it["route"] == "pulses"]
        total = needed(settings, so_far, on_pulses)
        if total > allowed or not _has_channels(on_pulses, allowed):
            key, advice = _what_fits(
                strip, needed(settings, so_far, on_pulses[:-1]), total, allowed
            )
            reason = f"with its {strip['pixels']} pixels the strips need {total // 1000 + 1} KB"
            reason += f" of memory, and the board has {max(0, allowed) // 1000} KB"
            if total <= allowed:
                reason = f"without PSRAM, only {_CHANNELS_WITHOUT_PSRAM} strips can be on pulses"
            message = f"Strip '{strip['name']}': {reason}. {advice}"
            raise Refusal(message, ("strips", index, key), "no_memory")


def _what_fits(strip: "Fields", on_auto: int, total: int, allowed: int) -> "tuple[str, str]":
    """The key to change, and how."""
    if strip["route"] == "pulses":
        if on_auto <= allowed:
            return "route", "It would fit with route auto"
        total = on_auto
    ways = []
    pixels = _most_pixels(strip, _pixels_bytes(strip) - total + allowed)
    if pixels > 0:
        ways.append(f"{pixels} pixels")
    segments = len(strip["segments"]) + (allowed - total) // _SEGMENT_BYTES
    if segments > 0:
        ways.append(f"{segments} segments")
    advice = "It would fit with " + ", or with ".join(ways) if ways else "It has room for no more"
    return "pixels", advice + (" and route auto" if ways and strip["route"] == "pulses" else "")


def _most_pixels(strip: "Fields", room: int) -> int:
    """The longest that the strip can be if its pixels may take `room`."""
    sizes = ("picture_pixels", "wire_bytes")
    fits, too_many = 0, int(strip["pixels"])
    while too_many - fits > 1:
        pixels = (fits + too_many) // 2
        shorter = {key: strip[key] * pixels // strip["pixels"] + 1 for key in sizes}
        shorter["segments"] = strip["segments"]
        if _pixels_bytes(shorter) <= room:
            fits = pixels
        else:
            too_many = pixels
    return fits


def with_blocks(used_bytes: int, blocks: "list[int]", allowed: int) -> "int | None":
    """How far the heap will have been used once these are made, or None if they may not fit.

    Small objects soon settle in a block that is freed, so a large one is sure of room only where
    the heap has not been used since power-on.
    """
    large_bytes = sum(size for size in blocks if size > SMALL_BLOCK_BYTES)
    fits = not large_bytes or used_bytes + large_bytes <= allowed - _TRAMPLED_BYTES
    return used_bytes + large_bytes if fits else None


def has_room(size: int) -> bool:
    """Whether a request can take so much for a moment, in small pieces."""
    from ws28xx_board.system import loader, memory

    if memory.free_bytes() >= size + _FLOOR_BYTES:
        return True
    loader.forget()
    gc.collect()
    return memory.free_bytes() >= size + _FLOOR_BYTES
