"""What all framed systems share: their layout, their sizing and their form in 3D."""
