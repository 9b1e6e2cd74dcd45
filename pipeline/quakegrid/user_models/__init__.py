"""Run a user's own model: an OpenSeesPy or Tcl script, or any Python function.

Its code runs only in a child process. That process's side is the package `inside`.
"""
