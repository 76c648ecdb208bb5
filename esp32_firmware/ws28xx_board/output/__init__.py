"""From a picture to pulses: gamma, current limit, encoding and RMT."""
