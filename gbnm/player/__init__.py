"""Turns runs into what the browser's player draws and says. Nothing here uses Streamlit."""
