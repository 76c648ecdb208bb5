"""Works out which physical pixels each position has, with `group` or `mirror`."""

from array import array

from ws28xx_board.pixels.spreading import SpreadFrame

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ws28xx_board.fields import Fields
    from ws28xx_board.pixels.frame import Frame


def new_frame(
    strip: "Fields", dead: "list[int]", measurer: "Callable[..., int]"
) -> "tuple[Frame, int]":
    """A frame with its layout alone, and the physical pixel where position 0 begins."""
    skip, is_mirrored = strip["skip"], strip["mirror"]
    count = strip["pixels"] - skip
    frame = SpreadFrame(measurer)
    frame.group = group = strip["group"]
    frame.span = (count + 1) // 2 if is_mirrored else count
    frame.origin = skip + frame.span - 1 if strip["reverse"] else skip
    frame.direction = -1 if strip["reverse"] else 1
    frame.mirror_sum = 2 * skip + count - 1 if is_mirrored else -1
    frame.dead_pixels = array("H", dead)

    # The last group may be short, and the middle pixel of an odd strip is its own mirror image.
    lacking = {strip["positions"] - 1: -frame.span % group * (2 if is_mirrored else 1)}
    for pixel in list(set(dead)) + ([skip + count // 2] if is_mirrored and count % 2 else []):
        near = min(pixel, frame.mirror_sum - pixel) if is_mirrored else pixel
        position = abs(near - frame.origin) // group
        lacking[position] = lacking.get(position, 0) + 1
    frame.shortfall = array("H", [it for pair in lacking.items() if pair[1] for it in pair])
    return frame, frame.origin
