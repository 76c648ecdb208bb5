"""The backup file: a board's settings, looks and own effects as JSON, with no Wi-Fi and no key."""

import base64
import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ws28xx_tools import private_file, text_file
from ws28xx_tools.errors import UserError

KIND = "ws28xx backup"
_FORMAT = 1


@dataclass(frozen=True)
class Backup:
    hostname: str
    settings: dict[str, Any]
    looks: list[tuple[dict[str, Any], bytes]]  # each as `import_look` takes it
    effects: list[tuple[dict[str, Any], bytes]] = field(default_factory=list)  # `install_effect`

    def summary(self) -> str:
        counts = [(len(self.settings.get("strips", ())), "strip"), (len(self.looks), "look")]
        own = (len(self.settings.get("palettes", ())), "palette"), (len(self.effects), "effect")
        counts += [(count, noun) for count, noun in own if count]
        *most, last = (f"{count} {noun}{'s' * (count != 1)}" for count, noun in counts)
        return f"{', '.join(most)} and {last}"


def write(path: Path, backup: Backup) -> None:
    content: dict[str, Any] = {
        "kind": KIND,
        "format": _FORMAT,
        "hostname": backup.hostname,
        "settings": backup.settings,
        "looks": [
            {"look": look, "data": base64.b64encode(data).decode()} for look, data in backup.looks
        ],
    }
    if backup.effects:
        content["effects"] = [effect | {"source": text.decode()} for effect, text in backup.effects]
    private_file.write(path, f"{json.dumps(content, ensure_ascii=False, indent=2)}\n".encode())


def read(path: Path) -> Backup:
    try:
        content = json.loads(text_file.read(path))
        if not isinstance(content, dict) or content.get("kind") != KIND:
            raise UserError(f"{path} is not a file that `ws28xx backup` wrote")
        if content["format"] != _FORMAT:
            raise UserError(f"{path} comes from a newer ws28xx. Upgrade this one to read it")
        looks = [
            (dict(entry["look"]), base64.b64decode(entry["data"], validate=True))
            for entry in content["looks"]
        ]
        effects = [
            ({"name": entry["name"], "off": entry["off"]}, str(entry["source"]).encode())
            for entry in content.get("effects", ())
        ]
        return Backup(str(content["hostname"]), dict(content["settings"]), looks, effects)
    except json.JSONDecodeError as error:
        raise UserError(f"{path}, line {error.lineno}: Not a backup ({error.msg})") from None
    except (KeyError, TypeError, ValueError, RecursionError) as error:
        raise UserError(f"{path} is damaged ({type(error).__name__}: {error})") from None
