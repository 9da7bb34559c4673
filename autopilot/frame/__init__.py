"""The values that cross from one stage to the next."""
