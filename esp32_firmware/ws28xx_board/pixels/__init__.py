"""Pictures, and the arithmetic that turns one into a strip's bytes."""
