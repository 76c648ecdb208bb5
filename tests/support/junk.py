"""Seeded damage to JSON values, for fuzzing."""

import copy

# fmt: off
JUNK = [
    None, True, False, 0, 1, 2, -1, 7, 255, 256, 4096, 4097, 2**30, 2**31, -(2**31), 2**64, 0.5,
    1e30, "", " ", "3", "nan", "inf", "x" * 100, "é💡", "../x", "%s{}", "\x01", [], [[]], [0, 0, 0],
    [1, 2], [300, 0, 0], ["a", None, 1], {}, {"pin": 1}, [{}],
]
# fmt: on


def mutated(value, chance):
    """A copy with one entry, at any depth, replaced, removed or added."""
    value = copy.deepcopy(value)
    places = []

    def collect(node):
        if isinstance(node, dict | list):
            for key in node if isinstance(node, dict) else range(len(node)):
                places.append((node, key))
                collect(node[key])

    collect(value)
    if not places:
        return {"surplus": chance.choice(JUNK)}
    node, key = chance.choice(places)
    roll = chance.random()
    if roll < 0.1:
        del node[key]
    elif roll < 0.15 and isinstance(node, dict):
        node["surplus"] = 1
    else:
        node[key] = copy.deepcopy(chance.choice(JUNK))
    return value
