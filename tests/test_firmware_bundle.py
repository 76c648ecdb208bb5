"""The firmware that the integration carries."""

import json
import tarfile

from custom_components.ws28xx.update.bundle import BUNDLE, Bundle
from ws28xx_tools import bundle


def test_it_is_what_the_source_compiles_to():
    with tarfile.open(BUNDLE) as archive:
        carried = {member.name: archive.extractfile(member).read() for member in archive}
    is_fresh = carried == bundle.contents()
    assert is_fresh, "The firmware has changed. Run scripts/bundle-firmware, and commit its file"
    manifest = json.loads((BUNDLE.parents[1] / "manifest.json").read_text())
    assert Bundle.read().version == manifest["version"], "Give both the same version"
