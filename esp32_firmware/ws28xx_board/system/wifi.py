"""The radio, and how far it has got with the network. `joining` does the work."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    import network

    from ws28xx_board.board import Board

RESCUE_AFTER_S = 5 * 60

station: "network.WLAN | None" = None  # None on a board with too little memory for it
away_s = 0  # since it was last joined
logged_status = 0
look_again_s = 0  # counts down to another look for a stronger access point
settled = False  # joined, and on the best access point that it knows of
on_earlier_network = False  # The newest one is on trial, and this attempt is for the one before.
lent = False  # `onboarding` is using the station.
change: "str | None" = None  # what became of the last set_wifi
announce_at_s = 0  # of uptime
rescue_at_s = RESCUE_AFTER_S  # 0 once it has been on a network


def check(board: "Board") -> None:
    """Call once a second. Nothing here waits for the network."""
    global look_again_s
    look_again_s -= 1
    if (
        station
        and board.wifi
        and not (lent or (settled and look_again_s and station.isconnected()))
    ):
        from ws28xx_board.system import joining

        joining.advance(board, station)
