"""Everything that touches the machine: ports, the clock, the disk and child processes."""
