"""A live class as plain data: its slide, its rounds and its phones. The sockets are in `server`."""
