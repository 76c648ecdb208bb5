"""A MicroPython for this computer whose memory is an ESP32's. `variant` has its C source."""
