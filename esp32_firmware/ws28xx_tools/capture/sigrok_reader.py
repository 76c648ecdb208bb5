"""Reads a sigrok session (.sr): a zip file of `metadata` and numbered chunks of samples."""

import configparser
import contextlib
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from ws28xx_tools.capture.source import LATEST_NS, PIECE_BYTES, Capture, Samples, parse_rate_hz

_LONGEST_METADATA_BYTES = 1 << 16
_WIDEST_SAMPLE_BYTES = 128


class SigrokCapture(Capture):
    sample_ns: float

    def __init__(self, path: Path) -> None:
        super().__init__(path)
        with self._archive() as archive:
            device = self._device(archive)
            pattern = re.escape(device.get("capturefile", "logic-1")) + r"(?:-(\d{1,9}))?"
            matches = [re.fullmatch(pattern, name) for name in archive.namelist()]
        chunks = sorted((int(match[1] or 0), match[0]) for match in matches if match)
        self._chunks = [name for _, name in chunks]
        if not chunks:
            raise self.damaged("it holds no logic samples")
        if chunks[-1][0] - chunks[0][0] >= len(chunks):
            raise self.damaged("some of its samples are missing")
        rate_hz = parse_rate_hz(device.get("samplerate", ""))
        if not rate_hz:
            raise self.damaged("it does not give its sample rate")
        self.sample_ns = 1e9 / rate_hz
        width = device.get("unitsize", "1")
        if not (re.fullmatch("[0-9]{1,3}", width) and 1 <= int(width) <= _WIDEST_SAMPLE_BYTES):
            raise self.damaged(f"its unitsize is {width[:20]!r}")
        self._sample_bytes = int(width)
        self._bits = {
            device[f"probe{bit + 1}"]: bit
            for bit in range(8 * self._sample_bytes)
            if f"probe{bit + 1}" in device
        }
        self.channels = list(self._bits)

    def read(self, channels: Sequence[str]) -> Iterator[dict[str, Samples]]:
        first = 0
        for piece in self._pieces():
            samples = np.frombuffer(piece, np.uint8).reshape(-1, self._sample_bytes)
            if (first + len(samples)) * self.sample_ns > LATEST_NS:
                raise self.damaged("its sample rate makes it last for centuries")
            found = {}
            for name in channels:
                byte, bit = divmod(self._bits[name], 8)
                levels = samples[:, byte] & 1 << bit != 0
                changes = np.flatnonzero(np.diff(levels, prepend=~levels[0]))
                times_ns = np.rint((changes + first) * self.sample_ns).astype(np.int64)
                found[name] = times_ns, levels[changes]
            first += len(samples)
            self.end_ns = round(first * self.sample_ns)
            yield found

    def _pieces(self) -> Iterator[bytes]:
        rest = b""
        with self._archive() as archive:
            for name in self._chunks:
                with archive.open(name) as chunk:
                    while data := chunk.read(PIECE_BYTES):
                        data = rest + data
                        whole = len(data) - len(data) % self._sample_bytes
                        rest = data[whole:]
                        if whole:
                            yield data[:whole]

    @contextlib.contextmanager
    def _archive(self) -> Iterator[zipfile.ZipFile]:
        try:
            with zipfile.ZipFile(self.path) as archive:
                yield archive
        # zipfile has no one exception for a damaged file.
        except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError) as error:
            raise self.damaged(f"the zip file is damaged ({error})") from None

    def _device(self, archive: zipfile.ZipFile) -> dict[str, str]:
        metadata = configparser.ConfigParser(interpolation=None, strict=False)
        try:
            with archive.open("metadata") as file:
                metadata.read_string(file.read(_LONGEST_METADATA_BYTES).decode(errors="replace"))
            return dict(metadata["device 1"])
        except (KeyError, configparser.Error):
            raise self.damaged("it is a zip file, but no sigrok session") from None
