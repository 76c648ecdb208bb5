"""The primitives of Noise that MicroPython lacks.

Every viper kernel here takes its lengths from the buffers themselves, and gives the same result
whether a machine word has 32 or 64 bits.
"""
