"""The script around every page. Beside pages/, Streamlit would let a deep link pass it by."""

# Worker processes import this file too, and must not start the app.
if __name__ == "__main__":
    from gbnm.server.workers import WORKERS
    from gbnm.ui import shell

    WORKERS.warm_up()
    page = shell.navigation()
    shell.set_up(page)
    page.run()
