# The C API, as generate.py has cffi wrap it. Each call releases the GIL.
from typing import Any

ffi: Any
lib: Any
