"""Readers turn files into plain dicts, lists and text. Nothing here knows an archive."""
