"""The yardstick for `player.py`: a Streamlit page with one slider and one contour chart."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

shift = st.slider("Nr", 0, 100, 0)
x, y = np.meshgrid(np.linspace(0, 5, 120), np.linspace(0, 5, 120))
z = (x - shift / 20) ** 2 + 2 * (2 - y) ** 2 + 7 * np.sin(0.5 * x) * np.sin(0.7 * x * y)
st.plotly_chart(go.Figure(go.Contour(z=z), {"title": {"text": f"shift {shift}"}}), key="chart")
