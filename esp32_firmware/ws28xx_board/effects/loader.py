"""Fetches an effect and its colours. It is in memory only while a Painter is being made."""

from array import array

from ws28xx_board import effects, lazy

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# Rings of eight colours, with one hex digit each for red, green and blue. The deepest is first and
# the lightest halfway round, so that each serves as a scale of heat and also scrolls endlessly.
_PALETTES = b"""
Arctic 13c 27f 4cf aff fff ccf 98f 44e
Aurora 70d 13e 0b9 0f5 6f5 0f7 0ac c1b
Autumn 910 c30 f60 f90 fc2 ba1 e60 b21
Candle c30 f60 f81 fa3 fb5 fa3 f81 f60
Candy f01 f01 f01 fff fff fff fff f01
Christmas e00 e00 0a1 0a1 fc5 0a1 0a1 e00
Fire c00 f20 f60 f91 fd5 f91 f60 f20
Forest 051 081 3a1 9c1 fe6 7c2 194 063
Gold a60 d90 fb1 fd4 feb fd4 fb1 d90
Halloween 50b 80d f40 f70 f90 f50 3c0 609
Lava 503 a02 e10 f40 f91 f40 d03 705
Neon 30f a0f f0a f36 ff2 0f8 0df 07f
Ocean 01a 03d 07e 0bd bff 0db 08c 04b
Party 50f f0b f01 f70 fe0 1e2 0ce 04f
Pastel 99f d9f f9c fa9 fe9 afa 9fe 9cf
Rainbow f00 f80 ee0 0f0 0ec 06f 50f e0b
Rose a03 e15 f47 f8a fdd f9b e5b b18
Sky 15e 27f 5af bdf fff bdf 5af 27f
Sunset 308 a07 f23 f61 fb4 f73 e26 709
Tropical 07c 0cb 2e5 be1 fd2 f81 f36 a2c
"""


def load(name: str, palette_name: str) -> "tuple[Any, array[int] | None]":
    """The effect's function, and the ring of its colours, or None for the light's colour."""
    if not effects.exists(name):
        raise ValueError("There is no effect named " + repr(name))
    # As bytes, which are far quicker to split.
    for row in effects.EFFECTS.encode().strip().split(b"\n"):
        module, *entries = row.split()
        own_palettes = dict([(entry + b":").split(b":")[:2] for entry in entries])
        if name.encode() in own_palettes:
            break
    designs = lazy.load("effects.designs." + module.decode())
    design = getattr(designs, name.lower())
    # The function keeps its module alive, so let go of the other effects in there.
    for other in own_palettes:
        delattr(designs, other.lower().decode())
    if palette_name != "Default":
        return design, ring(palette_name)
    own_palette = own_palettes[name.encode()]
    return design, ring(own_palette.decode()) if own_palette else None


def ring(name: str) -> "array[int]":
    """The palette's eight colours as 0xRRGGBB, and the first again to close the ring."""
    start = _PALETTES.find(b"\n" + name.encode() + b" ")
    if start < 0 or not name.isalpha():
        raise ValueError("There is no palette named " + repr(name))
    row = _PALETTES[start : _PALETTES.find(b"\n", start + 1)].split()
    stops = [int(digits, 16) for digits in row[1:9] + row[1:2]]
    return array("I", [(c >> 8 << 16 | (c & 0xF0) << 4 | c & 15) * 17 for c in stops])
