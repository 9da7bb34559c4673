"""The stage that starts and ends every tack, gybe and zigzag."""
