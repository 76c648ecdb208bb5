"""The firmware that runs on the ESP32."""

VERSION = "0.1.0"
PROTOCOL = 1
