"""main.py until the board has a network. Then the firmware's own takes its place."""

import micropython

micropython.kbd_intr(-1)  # First, because every Improv request holds the byte of Ctrl-C.

import os  # noqa: E402

import improv  # noqa: E402

improv.ask_for_network("$version", "$chip")
os.rename("launcher.py", "main.py")
os.remove("improv.mpy")
raise SystemExit  # A soft reset clears the heap, and unlike a hard one keeps USB and Wi-Fi up.
