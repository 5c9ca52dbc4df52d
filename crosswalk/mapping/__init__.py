"""Mapping folders: reading them, checking them and running them on source records."""
