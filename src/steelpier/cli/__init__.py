"""The steelpier command: parse, call, print."""
