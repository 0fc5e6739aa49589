"""The commands report, check and explain."""
