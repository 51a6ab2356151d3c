"""The state and figures of the pages that teach one idea each, a file for a page."""
