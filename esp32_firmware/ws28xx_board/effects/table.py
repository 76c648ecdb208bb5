"""All built-in effects. It is in memory only while one is looked up."""

from ws28xx_board.effects.designs import festive, flames, moods, motion, nature, sky
from ws28xx_board.system.loader import later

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
