"""The simulator: the firmware as built for a board, run against models of its chips."""
