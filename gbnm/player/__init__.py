"""From a run to what the browser's player draws and says. No Streamlit."""
