"""The problems that are only for reporting. Do not read or run them while tuning."""
