"""Statistics on a study's results, worked out block by block."""
