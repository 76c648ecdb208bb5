"""Run by test_announcement.py, where multicast reaches nobody else."""

import contextlib
import queue
import socket
import subprocess
import sys

import pytest
from zeroconf import ServiceBrowser, Zeroconf

from tests.support.own_network import ADDRESS
from tests.support.simulated_board import SimulatedBoard
from ws28xx_board import VERSION

SERVICE = "_ws28xx._tcp.local."
GROUP = "224.0.0.251"


@contextlib.contextmanager
def browsing():
    """Gives a function that waits for the next board."""
    names = queue.Queue()
    with (
        Zeroconf([ADDRESS]) as zeroconf,
        ServiceBrowser(zeroconf, SERVICE, [lambda name, **_: names.put(name)]),
    ):
        yield lambda: zeroconf.get_service_info(SERVICE, names.get(timeout=30))


def assert_describes(found, board):
    hostname = f"ws28xx-{board.mac[3:].hex()}"
    assert (found.name, found.server) == (f"{hostname}.{SERVICE}", f"{hostname}.local.")
    assert (found.parsed_addresses(), found.port) == ([ADDRESS], board.port)
    assert found.decoded_properties == {"mac": board.mac.hex(), "version": VERSION}


def test_a_board_that_starts_second_is_found():
    with browsing() as find, SimulatedBoard(host=ADDRESS, announce=True, unclaimed=True) as board:
        assert_describes(find(), board)


def test_a_board_that_started_long_before_is_found():
    settings = {"wifi": {"ssid": "Home"}, "strips": []}
    with SimulatedBoard(settings, host=ADDRESS, announce=True, true_memory=True) as board:
        board.hurry(120)
        with browsing() as find:
            board.hurry(11)
            assert_describes(find(), board)


@contextlib.contextmanager
def simulating(host):
    command = [sys.executable, "-m", "ws28xx_tools", "simulate", "--unclaimed", "--host", host]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield
        finally:
            process.terminate()
        printed = process.stdout.read()
    assert ("Waiting 15 minutes for a key" in printed, "API key" in printed) == (True, False)


def listener(address):
    sock = socket.socket(type=socket.SOCK_DGRAM)
    sock.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    sock.bind((GROUP, 5353))
    membership = socket.inet_aton(GROUP) + socket.inet_aton(address)
    sock.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, membership)
    sock.settimeout(30)
    return sock


@pytest.mark.parametrize(("host", "leaves"), [("127.0.0.1", False), ("0.0.0.0", True)])
def test_only_a_simulator_that_listens_beyond_loopback_sends_beyond_it(host, leaves):
    """Multicast is routed to a cable that ends in this namespace too."""
    outside = "203.0.113.1"
    cable = f"""link add near type veth peer name far
        address add {outside}/24 dev near
        link set near up
        link set far up
        route add {GROUP}/32 dev near"""
    subprocess.run(["ip", "-batch", "-"], input=cable, text=True, check=True)
    try:
        with (
            socket.socket(socket.AF_PACKET, socket.SOCK_DGRAM) as far_end,
            listener(outside if leaves else host) as heard,
        ):
            far_end.bind(("far", 0x0800))
            with simulating(host):
                assert heard.recvfrom(1500)[1] == (outside if leaves else host, 5353)
            far_end.settimeout(0.5)
            packets = b""
            with contextlib.suppress(TimeoutError):
                while True:
                    packets += far_end.recv(1500)
        assert (b"_ws28xx" in packets) == leaves
    finally:
        subprocess.run(["ip", "link", "delete", "near"], check=True)
