"""Clean-up of single values, shared by all sources. Nothing here knows about records."""
