"""GitHub serves a link as its target's name, so the blueprints' import addresses hold copies."""

from pathlib import Path

ROOT = Path(__file__).parents[1]
ORIGINALS = "custom_components/ws28xx/blueprints"
COPIES = "blueprints/automation/ws28xx"


def test_the_import_addresses_serve_what_the_integration_brings():
    originals, copies = (
        {file.name: file.read_text() for file in (ROOT / folder).glob("*.yaml")}
        for folder in (ORIGINALS, COPIES)
    )
    assert originals
    assert copies == originals, f"Run: cp {ORIGINALS}/*.yaml {COPIES}/"
