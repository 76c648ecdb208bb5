"""The data line as LED chips see it. The simulator and `ws28xx check` share all of this."""
