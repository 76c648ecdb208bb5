"""What keeps a board running: memory, loading, flash, log, Wi-Fi and the watchdog."""
