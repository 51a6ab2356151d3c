"""What the pages share. Importing this package alone does not import Streamlit."""
