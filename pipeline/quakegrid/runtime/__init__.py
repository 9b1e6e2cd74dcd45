"""How code comes to run: compiled, in a child process, or from a plug-in."""
