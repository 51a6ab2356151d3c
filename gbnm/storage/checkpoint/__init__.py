"""Recording to a file as the run goes, and resuming from that file."""
