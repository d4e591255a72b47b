"""The bilinear oscillator and its response. Knows nothing of steel."""
