"""Matrix files: the core's text formats, and the binary ones.

NumPy and SciPy are imported only when a file needs them.
"""

from wilkinson_server.files.reading import install_binary_readers, read_matrix
from wilkinson_server.files.writing import SUFFIXES, matrix_bytes

__all__ = ["SUFFIXES", "install_binary_readers", "matrix_bytes", "read_matrix"]
