"""Logs: following the board, decoding its own, writing and plotting them. Internal."""
