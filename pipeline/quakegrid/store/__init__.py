"""The output folder: stored cases, and the dataset that is made from them."""

from quakegrid.store.folder import FORMAT_VERSION, Folder

__all__ = ["FORMAT_VERSION", "Folder"]
