"""Writers turn a record's metadata into one validated document."""
