"""The OME target."""
