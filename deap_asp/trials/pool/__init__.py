"""All that knows about SCOOP, sockets and processes."""
