"""The parts of the manual that scripts write: between `<!-- name -->` and `<!-- /name -->`."""

from pathlib import Path

DOCS = Path(__file__).parents[2] / "docs"


def replace_generated(page, **parts):
    text = page.read_text(encoding="utf-8")
    for name, content in parts.items():
        before, opening, rest = text.partition(f"<!-- {name} -->\n")
        _, closing, after = rest.partition(f"<!-- /{name} -->")
        assert opening and closing, f"{page} has no place for {name}"
        text = f"{before}{opening}\n{content}\n\n{closing}{after}"
    page.write_text(text, encoding="utf-8")
