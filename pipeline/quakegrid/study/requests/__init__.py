"""What a study asks of its results: fits, fragilities, findings and printed values."""
