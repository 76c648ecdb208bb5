"""What the lights are set to, and the picture that follows from it."""
