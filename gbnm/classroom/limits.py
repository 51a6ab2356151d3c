"""The limits of a live class, which docs/class.md states."""

CLASSES = 50  # on one server
CONNECTIONS = 3000  # to one server, in all its classes
PHONES = 1000  # connected to one class at one time
PHONES_EVER = 3000  # that have been in one class
TABS = 4  # of one phone; a further one replaces the oldest
ROUNDS = 200  # in one class
CHOICES = 26  # of one question
IDLE_HOURS = 3  # without a move by the lecturer, after which a class ends
STRANDED_MINUTES = 10  # without its lecturer, after which a class with phones may have to make room

LECTURER_CHARACTERS = 64_000  # in one message
PHONE_CHARACTERS = 1000
LECTURER_RATE = 100  # messages a second; dragging the timeline sends one for each frame
PHONE_RATE = 20
BURST_SECONDS = 3  # the messages of so long a time may come at once
