"""Palettes: rings of eight colours, the deepest first and the lightest halfway round.

An effect can therefore use any palette as a scale of heat or depth, and also scroll it endlessly.
"""

from array import array

# One hex digit each for red, green and blue. A single text is the cheapest table on the heap.
_PALETTES = """
Arctic 02c 06f 3af 9df fff aff 4de 18f
Aurora 70d 13e 0b9 0f5 6f5 0f7 0ac c1b
Autumn 910 c30 f60 f90 fc2 ba1 e60 b21
Candle c30 f60 f81 fa3 fb5 fa3 f81 f60
Candy f01 f01 f01 fff fff fff fff f01
Christmas e00 e00 0a1 0a1 fc5 0a1 0a1 e00
Fire c00 f20 f60 f91 fd5 f91 f60 f20
Forest 051 081 3a1 9c1 fe6 7c2 194 063
Gold a50 d70 f91 fb3 fd8 fb3 f91 d70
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


def palette_names() -> list[str]:
    """Default, which is each effect's own choice, then the palettes."""
    return ["Default"] + [row.split()[0] for row in _PALETTES.strip().split("\n")]


def ring(name: str) -> "array[int]":
    """The palette's eight colours as 0xRRGGBB, and the first again to close the ring."""
    start = _PALETTES.find("\n" + name + " ")
    if start < 0 or " " in name:
        raise ValueError("There is no palette named " + repr(name))
    colors = _PALETTES[start : _PALETTES.find("\n", start + 1)].split()[1:]
    return array("I", [int(c[0] * 2 + c[1] * 2 + c[2] * 2, 16) for c in colors + colors[:1]])
