"""The helm page and the routes behind it."""
