"""A benchmark's result, and the tables that show results."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Row:
    measure: str
    value: float
    unit: str = ""
    at_most: float | None = None
    at_least: float | None = None
    note: str = ""

    @property
    def met(self):
        """None for a figure that has no target."""
        if self.at_most is not None:
            return self.value <= self.at_most
        return None if self.at_least is None else self.value >= self.at_least

    def cells(self):
        target = ""
        if self.at_most is not None:
            target = f"at most {number(self.at_most)}"
        elif self.at_least is not None:
            target = f"at least {number(self.at_least)}"
        result = f"{number(self.value)} {self.unit}".strip()
        verdict = {True: "met", False: "**missed**", None: ""}[self.met]
        return self.measure, f"{result} ({self.note})" if self.note else result, target, verdict


def number(value):
    return f"{value:,.0f}" if value >= 100 or value == int(value) else f"{value:.1f}"


def markdown(lines):
    """A table that reads well in a terminal too. The first line is its head."""
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    lines = [lines[0], ["-" * width for width in widths], *lines[1:]]
    padded = (" | ".join(map(str.ljust, line, widths, strict=True)) for line in lines)
    return "\n".join(f"| {line} |" for line in padded)


def table(groups):
    """`groups` maps a title to its rows."""
    lines = [("Measure", "Result", "Target", "")]
    for title, rows in groups.items():
        lines += [(f"**{title}**", "", "", ""), *(row.cells() for row in rows)]
    return markdown(lines)


def profile(details):
    rainbow = details["effects"]["Rainbow"]
    alone = details["rainbow_effect_alone"]
    parts = {
        "A Rainbow frame of 1024 pixels: the effect": alone,
        "The rest of that frame: limit, encoding, scheduling": 1024 * rainbow["mean"] - alone,
        "The dearest single Rainbow frame": 1024 * rainbow["most"],
        "The part of a Rainbow frame that does not grow with length": details["each_frame"],
    }
    lines = [(part, f"{round(cost, -3):,.0f}") for part, cost in parts.items()]
    return markdown([("Work", "Instructions"), *lines])
