"""The events that the stand-ins send to the simulator. Both sides import this module.

An event is nine native 32-bit integers, then a payload: kind, ticks_ms, ticks_us, the payload's
length, a pin, and four values.
"""

HEADER_WORDS = 9

BOOT = 0  # values: heap bytes that the stand-ins use, and that they use or keep from the firmware
DRIVE = 1  # value: the level that the pin now holds
RELEASE = 2  # the pin floats, and whatever it was sending ends here
PULSES = 3  # values: clock divider, idle level; payload: RMT symbols
BITSTREAM = 4  # values: T0H, T0L, T1H and T1L in ns; payload: the bytes
BIT_BANGED = 5
FLASH = 6  # value: bytes written; payload: the operation, a space and the path
SETTINGS = 7  # payload: the new settings file
LISTENING = 8
WATCHDOG = 9  # value: the time-out in ms, which starts anew
RESET = 10
POWER_CUT = 11
AT_PROMPT = 12  # main.py has ended
REPLY = 13  # payload: JSON, the answer to a request
RTC_MEMORY = 14  # payload: its new content
HEAP_WALK = 15  # interrupts were off while ESP-IDF's heap was walked
PULLED_UP = 16  # the pin floated after a frame, with its pull-up on
HOTSPOT = 17  # payload: JSON, the name and key of the board's own network, or null
INTERRUPT_BYTE = 18  # value: the byte on the serial port that raises KeyboardInterrupt, or -1
RAW_UDP = 19  # payload: a UDP header and its data, for mDNS's group
SOFT_RESET = 20
SLOTS = 21  # values: ps for each bit of the payload, and the level afterwards; from SPI
