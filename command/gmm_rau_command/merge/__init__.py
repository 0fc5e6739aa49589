"""Reads the files of several probes as one capture."""
