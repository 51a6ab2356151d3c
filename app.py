"""GBNM Explorer: `streamlit run app.py`."""

from gbnm.ui import shell

page = shell.navigation()
shell.set_up(page)
page.run()
