"""What an ESP32 has and MicroPython's unix port lacks. This package runs on MicroPython.

Each stand-in follows the C source of the ESP32 port, limits and errors included, and reports what
the pins and the flash do through `link`. None allocates in a steady frame.
"""
