"""What a run leaves behind: files that are whole and safely named, and its report."""
