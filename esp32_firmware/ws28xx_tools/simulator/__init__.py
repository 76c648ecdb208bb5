"""A simulated board: the shipped firmware on real MicroPython, wired to virtual LED chips.

`standins` runs inside MicroPython and reports what the pins do. `rig` passes that to each virtual
`strip`, and `simulation` plays the power supply and the watchdog.
"""
