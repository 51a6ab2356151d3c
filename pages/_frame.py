"""The script that runs around every page: it shows the navigation, then runs the chosen page.

It lies inside pages/ because, for a script beside that folder, Streamlit would open a link to a
page directly and skip the frame.
"""

# Worker processes import this file too, and must not start the app.
if __name__ == "__main__":
    from gbnm.server.jobs import JOBS
    from gbnm.ui import shell

    JOBS.workers.warm_up("short")
    JOBS.workers.warm_up("grid")
    page = shell.navigation()
    shell.set_up(page)
    page.run()
