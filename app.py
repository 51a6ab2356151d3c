"""GBNM Explorer: `streamlit run app.py`."""

import streamlit as st
from starlette.middleware import Middleware

from gbnm.paths import APP_ROOT
from gbnm.server.browser_check import BrowserCheck
from gbnm.server.lifespan import lifespan
from gbnm.server.routes import routes

app = st.App(
    APP_ROOT / "pages" / "_frame.py",
    routes=routes(st.get_option("server.baseUrlPath")),
    middleware=[Middleware(BrowserCheck)],
    lifespan=lifespan,
)
