"""What holds for every test."""

import os

# The tests start hundreds of Python processes. Many containers forbid Python to keep its bytecode,
# and then each of those would compile all that it imports again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
