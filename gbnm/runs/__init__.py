"""A run as data: settings, links, tables, files and exports."""
