"""What stays in a board's memory, and what is loaded when. This is all of that policy.

The core is all that `app.py` reaches through imports at the top of modules. The rest is in units,
which the core or another unit loads where the source has an import inside a function, or as
STEPWISE says:

- Code of the PASSING modules is copied into each unit that needs it. Such a unit is garbage once
  nothing refers to its functions or objects, so these modules can hold no state.
- Any other code is a lasting unit, loaded at its first use and then kept.
"""

from ws28xx_tools.linker.symbols import PACKAGE, Symbol

# Folders and modules. A folder's own __init__ is not meant: that is where its table is.
PASSING = (
    "actions.",
    "api.commands",
    "api.handshake",
    "api.listing",
    "api.long_messages",
    "api.unicode",
    "assembly.",
    "boot.",
    "crypto.hkdf",
    "crypto.x25519",
    "effects.designs.",
    "effects.own.faults",
    "effects.own.loading",
    "effects.own.shelf",
    "effects.own.starting",
    "effects.own.text",
    "effects.own.trial",
    "effects.palettes",
    "effects.table",
    "files.",
    "hardware.",
    "in_step.setting",
    "light.alert",
    "light.wipe",
    "light.stories",
    "looks.",
    "onboarding.",
    "output.counting",
    "pixels.layout",
    "pixels.spread_layout",
    "settings.",
    "system.budget",
    "system.crash",
    "system.joining",
    "system.slots",
    "system.tracebacks",
    "system.writing",
)

# These go through many steps, or stay for long, and must not hold the passing modules that they
# import. The build loads what they use of those at each use, wherever the import stands.
STEPWISE = (
    "actions.own_effects",
    "actions.settings",
    "actions.wizards",
    "api.link",
    "api.listing",
    "api.server",
    "api.session",
    "app",
    "assembly.room",
    "board",
    "boot.start",
    "onboarding.claiming",
    "onboarding.unclaimed",
)

# In the core although `app.py` does not import them: every strip or client needs them.
RESIDENT = (
    "crypto.field",
    "light.state",
    "light.strip",
    "output.bitstream",
    "output.driver",
    "pixels.frame",
)

# Functions of the core that are loaded for each call. None may run in a frame, take keywords or
# call super().
RARE = {
    "api.calls": ("_refuse", "as_refusal"),
    "api.greeting": ("greet", "prepare_spare"),
    "api.link": ("Link.__init__", "Link.write_frame"),
    "api.requests": ("parse_data",),
    "api.server": ("_accept", "_listen", "_settle"),
    "api.session": (
        "Session.__init__",
        "Session._arrange",
        "Session._introduce",
        "Session._list_entities",
        "_hold_up_actions",
    ),
    "app": ("_report",),
    "board": ("Board.__init__", "Board._respelled_effect", "Board.start_network", "_two_colors"),
    "effects.painter": ("Painter.__init__",),
    "fields": ("_spelled_flag", "_spelled_number", "_wrong_count", "shown"),
    "light.color": ("Response.__init__",),
    "light.state": ("Light.__init__",),
    "light.strip": ("Strip.__init__", "Strip.zones_of"),
    "light.zone": ("Zone.__init__",),
    "output.bitstream": ("Bitstream.__init__",),
    "output.driver": ("Driver.__init__",),
    "system.supervisor": ("stand_down",),
    "system.memory": ("claim_heap",),
}
RARE_MARK = " (rare)"  # ends the name of the symbol that holds such a function's body

# Users' effects spell the public methods of this module and their arguments, so those keep their
# names. Elsewhere, a name that is spelled alike is still renamed, and so costs the core nothing.
PUBLIC = PACKAGE + ".effects.own.brushes"


def is_loaded_at_each_use(symbol: Symbol, by_module: str) -> bool:
    is_stepwise = by_module.removeprefix(PACKAGE + ".") in STEPWISE
    return is_stepwise and symbol.module != by_module and is_passing(symbol)


def is_passing(symbol: Symbol) -> bool:
    module = symbol.module.removeprefix(PACKAGE + ".")
    return symbol.name.endswith(RARE_MARK) or any(
        module.startswith(it) if it.endswith(".") else module == it for it in PASSING
    )
