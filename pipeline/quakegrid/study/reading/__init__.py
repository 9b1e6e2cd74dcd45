"""From a file's text to checked values, each with its line."""
