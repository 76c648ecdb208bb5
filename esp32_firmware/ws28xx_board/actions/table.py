"""All actions. Add new ones at the end, so that no key changes."""

from ws28xx_board.actions import (
    about,
    alerts,
    changing_wifi,
    hardware,
    look_transfer,
    looks,
    marking,
    own_effects,
    painting,
    preview,
    scenes,
    set_light,
    settings,
    update,
    upkeep,
    wiping,
    wizards,
)
from ws28xx_board.in_step.setting import sync_clock
from ws28xx_board.system.loader import later

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.actions import Action

# Each one's name, its function, and whether it takes data. Its key is its place here, from 1.
ACTIONS: "tuple[tuple[str, Action, bool], ...]" = (
    ("set_light", set_light, False),
    ("set_pixels", later(painting.set_pixels), True),
    ("gradient", later(painting.gradient), False),
    ("progress", later(painting.progress), False),
    ("alert", later(alerts.alert), False),
    ("identify", later(alerts.identify), False),
    ("end_stream", later(alerts.end_stream), False),
    ("save_look", later(looks.save_look), False),
    ("delete_look", later(looks.delete_look), False),
    ("export_look", later(look_transfer.export_look), False),
    ("import_look", later(look_transfer.import_look), True),
    ("describe", later(about.describe), False),
    ("get_hardware", later(hardware.get_hardware), False),
    ("get_settings", later(settings.get_settings), False),
    ("set_settings", later(settings.set_settings), False),
    ("show_channel", later(wizards.show_channel), False),
    ("show_count", later(wizards.show_count), False),
    ("status", later(upkeep.status), False),
    ("restart", later(upkeep.restart), False),
    ("update_begin", later(update.update_begin), False),
    ("update_write", later(update.update_write), True),
    ("update_commit", later(update.update_commit), False),
    ("update_confirm", later(update.update_confirm), False),
    ("get_pixels", later(preview.get_pixels), False),
    ("show_range", later(marking.show_range), False),
    ("set_lights", later(scenes.set_lights), True),
    ("get_paint", later(scenes.get_paint), False),
    ("wipe", later(wiping.wipe), False),
    ("set_wifi", later(changing_wifi.set_wifi), False),
    ("get_wifi", later(changing_wifi.get_wifi), False),
    ("sync_clock", later(sync_clock), False),
    ("install_effect", later(own_effects.install_effect), True),
    ("export_effect", later(own_effects.export_effect), False),
    ("remove_effect", later(own_effects.remove_effect), False),
)
