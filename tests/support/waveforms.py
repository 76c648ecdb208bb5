"""Waveforms made the plain way, to test the decoder and the capture readers with."""

LONG_T1L = (300, 950, 650, 600)
SHORT_T1L = (300, 950, 900, 350)
NEOPIXEL = (400, 850, 800, 450)  # MicroPython's neopixel module, which adds no reset either


def edges_of(*frames, timing=LONG_T1L, reset_ns=400_000):
    """Rising and falling times in turn. The line is low for `reset_ns` before each frame."""
    t0h, t0l, t1h, t1l = timing
    edges = []
    for frame in frames:
        now = (edges[-1] if edges else 0) + reset_ns
        for bit in "".join(f"{byte:08b}" for byte in frame):
            high, low = (t1h, t1l) if bit == "1" else (t0h, t0l)
            edges += [now, now + high]
            now += high + low
    return edges
