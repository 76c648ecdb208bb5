"""The firmware that runs on the ESP32."""

VERSION = "0.2.0"
PROTOCOL = 1
