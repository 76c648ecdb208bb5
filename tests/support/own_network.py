"""Runs tests in a network namespace of their own, where multicast reaches nobody else."""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
# Reserved for documentation. Home Assistant's mDNS passes over an interface with only 127.0.0.1.
ADDRESS = "198.51.100.1"
_SET_UP = (
    f"ip link set lo up multicast on && ip address add {ADDRESS}/24 dev lo"
    f' && ip route add 224.0.0.0/4 dev lo src {ADDRESS} && exec "$@"'
)


def run_in_own_network(path):
    """Run pytest on a file whose name keeps it from being collected anywhere else."""
    pytest = [sys.executable, "-m", "pytest", "-q", "-x", "-p", "no:cacheprovider", str(path)]
    result = subprocess.run(
        ["unshare", "--map-root-user", "--net", "sh", "-c", _SET_UP, "sh", *pytest],
        cwd=ROOT,
        env=os.environ | {"PATH": f"{os.environ['PATH']}:/usr/sbin:/sbin"},
        capture_output=True,
        text=True,
    )
    assert result.returncode == 0, result.stdout + result.stderr
