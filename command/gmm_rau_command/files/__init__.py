"""The user's files: which make up a capture, and their packets."""
