"""Real Home Assistant and a simulated board, both on this computer."""
