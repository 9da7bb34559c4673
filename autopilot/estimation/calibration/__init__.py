"""What the pilot learns about this boat and its instruments, and keeps over a restart."""
