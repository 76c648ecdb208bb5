"""Firmware for the update entity, compiled from the source as it is now."""

from ws28xx_tools import bundle

SIMULATOR_ARCHS = ("x86", "x64")


def write_bundle(path, version):
    """The archive in the integration is renewed only for a release, so tests make their own."""
    bundle.write(path, bundle.contents(version, SIMULATOR_ARCHS))
    return path
