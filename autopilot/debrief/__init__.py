"""Works out from a log where the time was lost."""
