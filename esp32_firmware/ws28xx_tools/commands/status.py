"""`ws28xx status HOST`"""

import argparse
import asyncio
import json
import textwrap
from datetime import timedelta

from ws28xx_tools import remote, terminal
from ws28xx_tools.errors import UserError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    remote.add_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print JSON, for scripts")


def run(args: argparse.Namespace) -> int:
    status = asyncio.run(_collect(remote.address(args)))
    print(json.dumps(status, indent=2) if args.json else terminal.printable(_as_text(status)))
    return 0


async def _collect(address: remote.Address) -> remote.Json:
    async with remote.connect(address) as board:
        description = await board.describe()
        status = await board.call("status")
        try:
            strips = (await board.call("get_settings"))["settings"]["strips"]
        except UserError as error:  # A board that is short of memory needs its status most.
            strips = []
            status["notices"].append(str(error))
    wiring = {strip["id"]: strip for strip in strips}
    for strip in status["strips"]:
        known = wiring.get(strip["id"], {})
        strip |= {key: known.get(key) for key in ("name", "chip", "pin", "pixels")}
    return {
        "name": board.info.friendly_name,
        "hostname": board.info.name,
        "mac": board.info.mac_address,
        **{key: description[key] for key in ("soc", "firmware", "looks")},
        **status,
    }


def _as_text(status: remote.Json) -> str:
    rssi_dbm = status["rssi_dbm"]
    lines = [
        f"{status['name']} ({status['hostname']}, {status['mac']})",
        f"  Firmware     {status['firmware']} on {status['soc']}",
        f"  Uptime       {timedelta(seconds=status['uptime_s'])}",
        f"  Wi-Fi        {'not joined' if rssi_dbm is None else f'{rssi_dbm} dBm'}",
        f"  Free memory  {status['free_bytes'] // 1024} KB",
        f"  Looks        {', '.join(status['looks']) or 'none'}",
    ]
    if status["streaming"]:
        lines.append("  A pixel stream is playing")
    for strip in status["strips"]:
        lines += [
            f"{strip['name']}: {strip['pixels']} x {strip['chip']} on GPIO{strip['pin']}"
            if strip["name"]
            else f"Strip {strip['id']}",
            f"  {strip['fps']:.0f} frames/s by {strip['route']}, about {strip['current_ma']:.0f} mA"
            f" and {strip['power_w']:.1f} W{', held at its limit' if strip['limited'] else ''}",
        ]
    if not status["strips"]:
        lines.append("No strips yet")
    lines += [f"Notice: {notice}" for notice in status["notices"]]
    if status["last_crash"]:
        lines += ["Last crash:", textwrap.indent(status["last_crash"], "  ")]
    return "\n".join(lines)
