"""Logic analyser captures: reading them, judging them, and writing the simulator's."""
