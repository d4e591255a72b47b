"""Reading and writing the files that every command shares."""
