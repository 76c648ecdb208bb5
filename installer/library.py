"""ESP Web Tools, from npm."""

import base64
import hashlib
import shutil
import subprocess
import tarfile
import tempfile
from pathlib import Path, PurePosixPath

from ws28xx_tools.errors import UserError

_VERSION = "10.4.0"
_SHA512 = "3pwkeFFm5Fj7UQo8SJNYK5RXrtNCpq6X9QoI6bMT4GBZWgrJqjn0YvM9ihG74BtMoSFYXfmDtkehuxe50PTMPQ=="
_CACHED = Path(__file__).parents[1] / ".cache" / f"esp-web-tools-{_VERSION}.tgz"


def files() -> dict[str, bytes]:
    """Its bundle for browsers, which needs nothing else, and its licence."""
    if not _intact(_CACHED):
        _download()
    found = {}
    with tarfile.open(_CACHED) as package:
        for member in package:
            path = PurePosixPath(member.name)
            wanted = str(path.parent) == "package/dist/web" or str(path) == "package/LICENSE"
            if wanted and (file := package.extractfile(member)):
                found[path.name] = file.read()
    return found


def _download() -> None:
    npm = shutil.which("npm")
    if npm is None:
        raise UserError("The page takes ESP Web Tools from npm. Install Node.js, which has it")
    _CACHED.parent.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(dir=_CACHED.parent) as folder:
        command = [npm, "pack", "--ignore-scripts", f"esp-web-tools@{_VERSION}"]
        result = subprocess.run(command, cwd=folder, capture_output=True, text=True)
        if result.returncode:
            raise UserError(f"npm cannot get ESP Web Tools:\n{result.stderr.strip()}")
        if not _intact(Path(folder, _CACHED.name)):
            raise UserError(f"What npm sent is not the ESP Web Tools {_VERSION} that was tested")
        Path(folder, _CACHED.name).replace(_CACHED)


def _intact(path: Path) -> bool:
    return path.exists() and hashlib.sha512(path.read_bytes()).digest() == base64.b64decode(_SHA512)
