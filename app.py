"""GBNM Explorer: `streamlit run app.py`."""

import streamlit as st

from gbnm.paths import APP_ROOT
from gbnm.server.lifespan import lifespan
from gbnm.server.routes import routes

app = st.App(
    APP_ROOT / "pages" / "_frame.py",
    routes=routes(st.get_option("server.baseUrlPath")),
    lifespan=lifespan,
)
