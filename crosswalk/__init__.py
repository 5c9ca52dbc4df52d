"""Turn an archive's metadata into DataCite, Dublin Core and OME."""
