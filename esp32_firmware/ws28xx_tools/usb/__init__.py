"""A board on a USB cable: its port, its bootloader and what goes in its flash."""
