"""`ws28xx flash`"""

import argparse
from pathlib import Path

from ws28xx_board import VERSION
from ws28xx_board.hardware.socs import SOCS
from ws28xx_board.onboarding import marker
from ws28xx_tools import firmware, private_file, settings_file, terminal
from ws28xx_tools.errors import UserError
from ws28xx_tools.settings_file import Settings, SettingsFile
from ws28xx_tools.usb import (
    board_files,
    bootloader,
    merged_image,
    micropython_image,
    partitions,
    questions,
    supply,
    variants,
)
from ws28xx_tools.usb.micropython_image import Image
from ws28xx_tools.usb.volume import Volume

_S2_DOUBT = (
    "This ESP32-S2 has no PSRAM inside. Unless its module adds some, as a WROVER does, "
    "it probably has too little memory to join Wi-Fi."
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--config", metavar="FILE", help="a settings file, YAML or JSON")
    parser.add_argument("--name", help="the board's name in Home Assistant")
    questions.add_wifi_arguments(parser)
    parser.add_argument("--chip", help="the first strip's LED chip, such as ws2812b")
    parser.add_argument("--pin", help="its data pin, such as 16")
    parser.add_argument("--pixels", help="its number of pixels")
    parser.add_argument(
        "--supply",
        type=supply.parse,
        help="what powers it: usb (the default), charger, a rating such as 10A, or unlimited",
    )
    bootloader.add_arguments(parser)
    micropython = parser.add_mutually_exclusive_group()
    micropython.add_argument(
        "--micropython", metavar="FILE", type=Path, help="use this .bin, and download nothing"
    )
    micropython.add_argument(
        "--variant",
        type=variants.name,
        choices=[variants.PLAIN, *variants.VARIANTS],
        help="the build of MicroPython to download (default: as the chip says)",
    )
    parser.add_argument(
        "--output", metavar="FILE", type=Path, help="write one merged image instead of a board"
    )
    parser.add_argument(
        "--soc",
        type=firmware.soc_id,
        choices=SOCS,
        help="the kind of ESP32, for --output (default: that of --micropython)",
    )
    parser.add_argument("--erase", action="store_true", help="keep nothing that is on the board")
    parser.add_argument("-y", "--yes", action="store_true", help="erase without asking")


def run(args: argparse.Namespace) -> int:
    if args.chip and args.chip.lower().startswith("esp"):
        raise UserError("--chip is the strip's LED chip. The kind of ESP32 is --soc")
    source = SettingsFile(args.config) if args.config else None
    image = micropython_image.from_file(args.micropython) if args.micropython else None
    if args.output:
        _write_image(args, source, image)
    else:
        with bootloader.connect(args) as board:
            _flash(args, source, image, board)
    return 0


def _write_image(
    args: argparse.Namespace, source: SettingsFile | None, image: Image | None
) -> None:
    soc = args.soc or (image.soc if image else None)
    while soc not in SOCS:
        soc = firmware.soc_id(terminal.ask(f"The kind of ESP32 ({', '.join(SOCS)})", "--soc"))
    settings = _settings(args, source, soc, None)
    image = _image_for(soc, image, args.variant, variants.PLAIN, settings)
    merged = merged_image.merge(image, firmware.flash_files(firmware.SOC_ARCHS[soc], settings))
    if args.output.is_file() and args.output.stat().st_size not in (0, len(merged)):
        terminal.confirm(f"{args.output} is not an earlier image, and will be replaced.", args.yes)
    private_file.write(args.output, merged)
    print(
        f"Wrote {args.output}: ws28xx {VERSION} and MicroPython {image.version} for an "
        f"{SOCS[soc].name}.\nIt holds the key and any Wi-Fi password, so keep it private.\n\n"
        f"  Host  ws28xx-XXXXXX.local, with the last six digits of the board's MAC\n"
        f"  Key   {settings['api_key']}\n\n"
        f"Next, write it at offset 0, as in: esptool write-flash 0 {args.output}"
    )


def _flash(
    args: argparse.Namespace,
    source: SettingsFile | None,
    image: Image | None,
    board: bootloader.Bootloader,
) -> None:
    if args.soc not in (None, board.soc):
        raise UserError(f"--soc says {args.soc}, but this board has an {board.name}")
    if board.flash_bytes < merged_image.FLASH_BYTES:
        raise UserError("This board's flash is too small; ws28xx needs 4 MB")
    if board.may_lack_memory:
        _doubt(_S2_DOUBT, args.yes)

    found = {} if args.erase else board_files.read(board)
    kept = {} if args.erase else found or board_files.rescued(board)
    previous = board_files.settings(kept)
    settings = _settings(args, source, board.soc, previous)
    image = _image_for(board.soc, image, args.variant, board.variant, settings)
    if board.revision < image.oldest_revision:
        raise UserError(f"This {board.name} is of too early a revision for MicroPython")
    if board.variant == "unicore" != image.variant:
        terminal.confirm("This chip has one core, so it needs the unicore variant.", args.yes)
    partition = partitions.filesystem(image.table, board.flash_bytes)
    if partition is None:
        raise UserError("This board's flash is too small for that MicroPython")
    if not found and not board.is_blank():
        terminal.confirm("This erases everything that is on the board.", args.yes)
    elif found and (loss := _loss(previous, settings)):
        terminal.confirm(loss, args.yes)
    kept.pop(marker.MARKER, None)
    # The copy of the settings goes too: it could bring back an old key or network.
    kept |= dict.fromkeys(firmware.SETTINGS_FILES, firmware.encode_settings(settings))
    files = kept | firmware.flash_files(firmware.SOC_ARCHS[board.soc], settings)
    regions = Volume.create(partition, files)

    with board_files.held_on_computer(board, kept):
        if args.erase:
            board.erase_all()
        board.write(f"Writing MicroPython {image.version}", [(image.offset, image.content)])
        board.write(f"Writing ws28xx {VERSION}", regions)
    board.restart()
    carried = "api_key" in (previous or {})
    print(
        f"Written and verified.{' The key, settings and looks were carried over.' * carried}"
        f"\n\n  Host  ws28xx-{board.mac[3:].hex()}.local\n  Key   {settings['api_key']}\n"
    )
    board.report_wifi(args.wait)
    print(
        "Next, in Home Assistant: Settings > Devices & services > Add integration > ws28xx, "
        "with that host and key."
    )


def _doubt(reason: str, already_agreed: bool) -> None:
    """Ask about what may well be fine. It does not stop a script."""
    if already_agreed or not terminal.interactive():
        terminal.warn(reason)
    else:
        terminal.confirm(reason, already_agreed=False)


def _image_for(
    soc: str, given: Image | None, wanted: str | None, detected: str, settings: Settings
) -> Image:
    image = given or micropython_image.official(
        soc, variants.choose(soc, wanted, detected, settings)
    )
    if image.soc != soc:
        raise UserError(
            f"That MicroPython is for an {SOCS[image.soc].name}, not an {SOCS[soc].name}. "
            "Leave out --micropython to download the right one"
        )
    variants.choose(soc, image.variant, detected, settings)
    if image.variant != variants.PLAIN:
        print(f"Using MicroPython's {image.variant} variant")
    return image


def _settings(
    args: argparse.Namespace, source: SettingsFile | None, soc: str, previous: Settings | None
) -> Settings:
    """Key by key, the options win over the file, and the file over what the board has."""
    raw = dict(previous or {})
    for key, value in source.raw.items() if source else ():
        raw[key] = raw.get(key) if value is None else value
    raw["strips"] = questions.strips(args, raw.get("strips"), soc)
    if args.supply and not raw["strips"]:
        raise UserError("There is no strip for --supply to limit. Give --chip, --pin and --pixels")
    if args.name:
        raw["name"] = args.name
    raw["api_key"] = raw.get("api_key") or settings_file.new_key()
    # Before the questions, so that nobody types a password only to hear of a mistake in the file.
    settings_file.checked(raw, soc, previous, source, quiet=True)
    if args.output and not (raw.get("wifi") or args.ssid or terminal.interactive()):
        terminal.warn("no Wi-Fi network is set; `ws28xx wifi` can add one")
    else:
        raw["wifi"] = questions.wifi(args, raw.get("wifi"))
    return settings_file.checked(raw, soc, previous)


def _loss(previous: Settings | None, new: Settings) -> str | None:
    """What a board that runs ws28xx would lose by these settings, as a sentence."""
    if previous is None:
        return "The board's settings are damaged, so it gets new ones and a new key."
    ids = [strip["id"] for strip in new["strips"]]
    lost = [f"strip '{old['name']}'" for old in previous["strips"] if old["id"] not in ids]
    if previous.get("api_key", new["api_key"]) != new["api_key"]:
        lost.append("key")
    return terminal.printable(f"The board loses its {' and its '.join(lost)}.") if lost else None
