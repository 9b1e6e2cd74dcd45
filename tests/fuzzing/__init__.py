"""Coverage-guided fuzzing of the readers, for `make fuzz`."""
