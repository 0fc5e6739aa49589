"""Runs tshark with the plugin."""
