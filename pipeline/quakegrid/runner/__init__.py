"""Run a plan's cases on this machine's cores, or on Dask.

A Dask worker imports this package but only `supervisor` from it, and so starts quickly.
"""
