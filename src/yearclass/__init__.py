"""What fisheries surveys can and cannot show about recruitment, juvenile survival and growth.

The names in ``__all__`` are the whole public interface; every submodule is private.
"""

import lazy_loader

# The names are listed in __init__.pyi. Each is imported on first use, so that `yearclass --help`
# does not wait for pandas or Numba.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
