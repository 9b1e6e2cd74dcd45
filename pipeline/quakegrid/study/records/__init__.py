"""Which motions a study runs, and how it scales them."""
