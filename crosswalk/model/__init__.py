"""The record between sources and targets: its properties and the rules they obey."""
