"""The stage that turns readings into an estimate of the boat, the wind and the water."""
