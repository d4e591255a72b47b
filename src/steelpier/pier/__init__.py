"""The tube pier, its secondary effects and its ductility, reduced to an oscillator."""
