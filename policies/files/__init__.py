"""Reading what users give, and writing what they keep. All three packages use these."""
