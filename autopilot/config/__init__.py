"""The boat file, and the files that it names."""
