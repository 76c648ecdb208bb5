"""The backup file: a board's settings and looks as JSON, with no Wi-Fi password and no key."""

import base64
import json
from dataclasses import dataclass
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

    def summary(self) -> str:
        counts = (len(self.settings.get("strips", ())), "strip"), (len(self.looks), "look")
        return " and ".join(f"{count} {noun}{'s' * (count != 1)}" for count, noun in counts)


def write(path: Path, backup: Backup) -> None:
    content = {
        "kind": KIND,
        "format": _FORMAT,
        "hostname": backup.hostname,
        "settings": backup.settings,
        "looks": [
            {"look": look, "data": base64.b64encode(data).decode()} for look, data in backup.looks
        ],
    }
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
        return Backup(str(content["hostname"]), dict(content["settings"]), looks)
    except json.JSONDecodeError as error:
        raise UserError(f"{path}, line {error.lineno}: Not a backup ({error.msg})") from None
    except (KeyError, TypeError, ValueError, RecursionError) as error:
        raise UserError(f"{path} is damaged ({type(error).__name__}: {error})") from None
