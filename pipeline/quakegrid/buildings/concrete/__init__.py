"""Reinforced concrete systems."""
