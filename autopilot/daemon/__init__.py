"""Everything round the core that can block or fail: ports, clock, disk, solves and systemd."""
