from .diagram import chain_diagram as layout  # noqa: E402,F401 TEMPORARY
from .diagram import upright_diagram as standing  # noqa: E402,F401 TEMPORARY
