"""Facts about LED chips and ESP32 variants, as plain tables."""
