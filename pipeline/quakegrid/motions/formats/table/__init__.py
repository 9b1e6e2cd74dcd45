"""Tables of numbers that follow no format: their rows, their headings and their layouts."""
