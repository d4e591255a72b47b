"""Limit-state design checks."""
