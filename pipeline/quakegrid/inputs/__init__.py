"""What every reader of a user's file shares: its text, its rows, and the size of g."""
