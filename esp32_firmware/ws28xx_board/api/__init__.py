"""The ESPHome native API. `server` accepts, `link` encrypts, and `session` answers."""
