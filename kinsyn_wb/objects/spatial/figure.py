from .model import BALL as BALL  # noqa: E402,F401 TEMPORARY
from .model import BODY as BODY  # noqa: E402,F401 TEMPORARY
from .model import WALL as WALL  # noqa: E402,F401 TEMPORARY
from .model import Ball as Ball  # noqa: E402,F401 TEMPORARY
from .model import Cylinder as Bar  # noqa: E402,F401 TEMPORARY
from .model import Primitive as Form  # noqa: E402,F401 TEMPORARY
from .model import SpatialMember as Member  # noqa: E402,F401 TEMPORARY
from .model import SpatialModel as Figure  # noqa: E402,F401 TEMPORARY
