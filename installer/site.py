"""Write the installer page, with an image for each chip, as static files."""

import argparse
import json
import sys
import tomllib
from collections.abc import Sequence
from pathlib import Path
from string import Template

from installer import library
from ws28xx_board import VERSION
from ws28xx_board.hardware.socs import SOCS
from ws28xx_board.onboarding import marker
from ws28xx_tools import firmware, settings_file
from ws28xx_tools.errors import UserError
from ws28xx_tools.usb import merged_image, micropython_image

_PAGE = Path(__file__).parent / "page"


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="scripts/site", description=__doc__)
    parser.add_argument("folder", metavar="DIR", type=Path, help="new, empty or an earlier site")
    parser.add_argument(
        "--micropython",
        metavar="FILE",
        type=Path,
        action="append",
        default=[],
        help="use this .bin for its chip, and not a download; may be repeated",
    )
    args = parser.parse_args(argv)
    try:
        _check_folder(args.folder)
        for name, content in _site(args.micropython).items():
            (args.folder / name).parent.mkdir(parents=True, exist_ok=True)
            (args.folder / name).write_bytes(content)
    except (UserError, OSError) as error:
        print(f"{parser.prog}: {error}", file=sys.stderr)
        return 1
    print(f"Wrote the installer of ws28xx {VERSION} to {args.folder}. Serve it over HTTPS")
    return 0


def fresh_files(soc: str) -> dict[str, bytes]:
    """What the page writes to a board: no key and no network, and leave to be given both."""
    files = firmware.flash_files(firmware.SOC_ARCHS[soc], settings_file.checked({}, soc))
    return files | {marker.MARKER: marker.FRESH}


def _check_folder(folder: Path) -> None:
    if folder.exists() and any(folder.iterdir()) and not (folder / "ws28xx-esp32.bin").exists():
        raise UserError(f"{folder} holds other files. The site needs a folder of its own")


def _site(micropythons: list[Path]) -> dict[str, bytes]:
    given = {image.soc: image for image in map(micropython_image.from_file, micropythons)}
    site, builds = {}, []
    for soc in SOCS:
        image = given.get(soc) or micropython_image.official(soc)
        name = f"ws28xx-{soc}.bin"
        site[name] = merged_image.merge(image, fresh_files(soc))
        builds.append({"chipFamily": SOCS[soc].name, "parts": [{"path": name, "offset": 0}]})
    manifest = {
        "name": "ws28xx",
        "version": VERSION,
        "home_assistant_domain": "ws28xx",
        # An image replaces the filesystem. With this true, the dialog would offer to keep it.
        "new_install_prompt_erase": False,
        "new_install_improv_wait_time": 15,
        "builds": builds,
    }
    site["manifest.json"] = json.dumps(manifest, indent=2).encode()
    site |= {f"esp-web-tools/{name}": content for name, content in library.files().items()}
    site |= {path.name: path.read_bytes() for path in _PAGE.iterdir()}
    site["index.html"] = _filled_in(site["index.html"].decode()).encode()
    return site


def _filled_in(page: str) -> str:
    project = tomllib.loads((_PAGE.parents[1] / "pyproject.toml").read_text(encoding="utf-8"))
    repository = project["project"]["urls"]["Repository"]
    owner = repository.split("/")[-2]
    return Template(page).substitute(version=VERSION, repository=repository, owner=owner)


if __name__ == "__main__":
    sys.exit(main())
