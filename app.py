"""GBNM Explorer: `streamlit run app.py`."""

# Worker processes import this file too, and must not start the app.
if __name__ == "__main__":
    from gbnm.ui import shell

    page = shell.navigation()
    shell.set_up(page)
    page.run()
