"""From inputs to records: recognising each file, and running its mapping on it."""
