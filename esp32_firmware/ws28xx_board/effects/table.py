"""All built-in effects. It is in memory only while one is looked up."""

from ws28xx_board import effects
from ws28xx_board.effects.designs import festive, flames, moods, motion, nature, sky
from ws28xx_board.system.loader import fetch, later

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# Each effect's function and its own palette. One with no palette takes the light's colour.
EFFECTS = {
    "Aurora": (later(sky.aurora), "Aurora"),
    "Bounce": (later(motion.bounce), None),
    "Breathe": (later(moods.breathe), None),
    "Candle": (later(flames.candle), "Candle"),
    "Candy": (later(festive.candy), "Candy"),
    "Chase": (later(motion.chase), None),
    "Clouds": (later(sky.clouds), "Sky"),
    "Colorloop": (later(moods.colorloop), "Rainbow"),
    "Comet": (later(motion.comet), None),
    "Confetti": (later(festive.confetti), "Party"),
    "Embers": (later(flames.embers), "Fire"),
    "Fairy": (later(festive.fairy), "Party"),
    "Fire": (later(flames.fire), "Fire"),
    "Fireflies": (later(nature.fireflies), "Forest"),
    "Fireworks": (later(festive.fireworks), "Party"),
    "Forest": (later(nature.forest), "Forest"),
    "Glitter": (later(festive.glitter), "Gold"),
    "Heartbeat": (later(moods.heartbeat), None),
    "Hourglass": (later(motion.hourglass), None),
    "Lava": (later(flames.lava), "Lava"),
    "Ocean": (later(nature.ocean), "Ocean"),
    "Pendulums": (later(motion.pendulums), None),
    "Plasma": (later(moods.plasma), "Neon"),
    "Rain": (later(nature.rain), "Arctic"),
    "Rainbow": (later(moods.rainbow), "Rainbow"),
    "Ripple": (later(nature.ripple), None),
    "Scanner": (later(motion.scanner), None),
    "Silk": (later(moods.silk), None),
    "Snow": (later(nature.snow), "Arctic"),
    "Storm": (later(sky.storm), "Sky"),
    "Sunrise": (later(sky.sunrise), "Sunset"),
    "Sunset": (later(sky.sunset), "Sunset"),
    "Television": (later(flames.television), "Tropical"),
    "Twinkle": (later(moods.twinkle), None),
    "Wipe": (later(motion.wipe), None),
}


def look_up(name: str, palette_name: str, earlier: "list[Any]") -> "list[Any]":
    """The two names, the effect's function, and its ring or None for the light's colour.

    An `earlier` answer about the same effect saves loading it again.
    """
    design: Any
    own = effects.installed.get(name)  # It goes before one of that name that an update brings.
    if own and not own["off"] and effects.start_own:
        design, usual_palette = effects.start_own(name), own["palette"]
    elif name in EFFECTS:
        entry, usual_palette = EFFECTS[name]
        design = earlier[2] if earlier[:1] == [name] else fetch(entry)
    else:
        raise ValueError("There is no effect named " + repr(name))
    palette = usual_palette if palette_name == "Default" else palette_name
    if palette_name == "Default" and not palette:
        return [name, palette_name, design, None]
    from ws28xx_board.effects import palettes

    if palette_name == "Default" and not palettes.exists(palette):  # A user's effect named it.
        palette = "Rainbow"
    return [name, palette_name, design, palettes.ring(palette)]
