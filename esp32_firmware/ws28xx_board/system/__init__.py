"""What keeps a board running: log, Wi-Fi, watchdog, crash record and firmware slots."""
