from .standard_mechanisms import FlexureMechanism as Layout  # noqa: E402,F401 TEMPORARY
from .standard_mechanisms import Gripper as Gripper  # noqa: E402,F401 TEMPORARY
from .standard_mechanisms import Lever as Lever  # noqa: E402,F401 TEMPORARY
from .standard_mechanisms import ParallelStage as Stage  # noqa: E402,F401 TEMPORARY
from .standard_mechanisms import Switch as Switch  # noqa: E402,F401 TEMPORARY
