"""From a picture to pulses: gamma, current limit, encoding, RMT and the supply relay."""
