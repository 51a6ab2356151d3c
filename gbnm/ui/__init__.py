"""The pages' widgets, state and charts.

The modules at this level are shared, and each subfolder belongs to one page. Importing this package
alone does not import Streamlit.
"""
