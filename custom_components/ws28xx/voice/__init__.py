"""Effects and looks by voice. Home Assistant finds the intent and the LLM tool one folder up."""
