"""Help for whoever writes a mapping: drafting, checking and explaining one."""
