from ..numerics.edges import Edge as Edge  # noqa: E402,F401 TEMPORARY
from .nesting import CAPITAL as CAPITAL  # noqa: E402,F401 TEMPORARY
from .nesting import CuttingSheet as Layout  # noqa: E402,F401 TEMPORARY
from .nesting import Plate as Plate  # noqa: E402,F401 TEMPORARY
from .nesting import lay_out as lay_out  # noqa: E402,F401 TEMPORARY
from .nesting import one_line as one_line  # noqa: E402,F401 TEMPORARY
from .nesting import pack as pack  # noqa: E402,F401 TEMPORARY
