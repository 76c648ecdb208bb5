"""Reads the one-bit wires of a Value Change Dump (IEEE 1364), a piece at a time."""

import itertools
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from ws28xx_tools.capture.source import LATEST_NS, PIECE_BYTES, Capture, Samples, parse_rate_hz
from ws28xx_tools.capture.vcd_writer import WRITER

_UNIT_NS = {"s": 1e9, "ms": 1e6, "us": 1e3, "ns": 1.0, "ps": 1e-3, "fs": 1e-6}
_LONGEST_SECTION_WORDS = 10_000
_MOST_CHANNELS = 10_000
_WORDS_A_PIECE = 1 << 16
_TIME, _KEYWORD = b"#$"


class VcdCapture(Capture):
    def __init__(self, path: Path) -> None:
        super().__init__(path)
        self._codes: dict[str, bytes] = {}
        for keyword, words in self._header(self._words()):
            text = b" ".join(words).decode(errors="replace")
            if keyword == b"$timescale":
                self.tick_ns = self._timescale_ns(text)
            elif keyword == b"$var":
                self._declare(words)
            elif keyword == b"$version" and text == WRITER:
                self.sample_ns = 0.0
            elif keyword == b"$comment" and (said := re.search(r"channels at (\S+ \w+)", text)):
                rate_hz = parse_rate_hz(said[1])  # sigrok notes its sample rate
                self.sample_ns = rate_hz and 1e9 / rate_hz
        if not self.tick_ns:
            raise self.damaged("it has no $timescale")
        self.channels = list(self._codes)

    def read(self, channels: Sequence[str]) -> Iterator[dict[str, Samples]]:
        words = self._words()
        for _ in self._header(words):
            pass
        now, latest = 0, int(LATEST_NS / max(1, self.tick_ns))
        more = True
        while more:
            more = False
            found: dict[bytes, list[int]] = {self._codes[name]: [] for name in channels}
            for word in itertools.islice(words, _WORDS_A_PIECE):
                more = True
                if word[0] == _TIME:
                    later = int(word[1:]) if word[1:].isdigit() and len(word) < 21 else -1
                    if now <= later <= latest:
                        now = later
                    elif next(words, None) is not None:  # a last word may have been cut off
                        raise self.damaged(f"the time after #{now} is {_quote(word)}")
                    continue
                if word[0] in b"01xXzZ":
                    code, high = word[1:], word[0] == 0x31
                elif word[0] in b"bBrR":
                    code, high = next(words, b""), word[-1] == 0x31
                elif word[0] == _KEYWORD:
                    if word == b"$comment":
                        self._section(words)
                    continue
                else:
                    raise self.damaged(f"{_quote(word)} after #{now} is not a value change")
                if code in found:
                    found[code].append(now << 1 | high)
            self.end_ns = round(now * self.tick_ns)
            yield {name: self._samples(found[self._codes[name]]) for name in channels}

    def _samples(self, changes: list[int]) -> Samples:
        packed = np.array(changes, np.uint64)
        times_ns = np.rint((packed >> np.uint64(1)) * self.tick_ns).astype(np.int64)
        return times_ns, (packed & np.uint64(1)).astype(np.bool_)

    def _words(self) -> Iterator[bytes]:
        with self.path.open("rb") as file:
            rest = file.read(3).removeprefix(b"\xef\xbb\xbf")
            while piece := file.read(PIECE_BYTES):
                words = (rest + piece).split()
                rest = b"" if piece[-1:].isspace() else words.pop()
                if len(rest) > PIECE_BYTES:
                    raise self.damaged("it is neither a VCD file nor a sigrok session")
                yield from words
            yield from rest.split()

    def _header(self, words: Iterator[bytes]) -> Iterator[tuple[bytes, list[bytes]]]:
        strays = 0
        for word in words:
            if word[0] == _KEYWORD:
                section = self._section(words)
                if word == b"$enddefinitions":
                    return
                yield word, section
            elif (strays := strays + 1) > 100:  # sigrok may put a line of its own first
                break
        raise self.damaged("it is neither a VCD file nor a sigrok session")

    def _section(self, words: Iterator[bytes]) -> list[bytes]:
        section: list[bytes] = []
        for word in itertools.islice(words, _LONGEST_SECTION_WORDS):
            if word == b"$end":
                return section
            section.append(word[:200])
        raise self.damaged("it is not a whole VCD file: a section has no $end")

    def _timescale_ns(self, text: str) -> float:
        match = re.fullmatch(r"([1-9]\d{0,8}) ?([munpf]?s)", text)
        if not match:
            raise self.damaged(f"its $timescale is {text[:40]!r}")
        return int(match[1]) * _UNIT_NS[match[2]]

    def _declare(self, words: list[bytes]) -> None:
        if len(words) < 4:
            raise self.damaged("a $var is incomplete")
        if len(self._codes) > _MOST_CHANNELS:
            raise self.damaged(f"it has more than {_MOST_CHANNELS} wires")
        if words[1] == b"1":
            name = b" ".join(words[3:]).decode(errors="replace")
            if name in self._codes:
                name = f"{name}#{len(self._codes)}"
            self._codes[name] = words[2]


def _quote(word: bytes) -> str:
    return repr(word[:24].decode(errors="replace"))
