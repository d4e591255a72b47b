"""Ground-motion records and their readers."""
