"""Planar steel frames."""
