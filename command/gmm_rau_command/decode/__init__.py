"""The decode command."""
