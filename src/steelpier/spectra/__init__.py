"""Response spectra, design spectra, and motions fitted to them."""
