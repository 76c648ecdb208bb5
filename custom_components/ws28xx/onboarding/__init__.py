"""What the config flow is made of: its forms, claiming a board, and changing its Wi-Fi."""
