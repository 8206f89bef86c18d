from ..planar.follow_target import describes as describes  # noqa: E402,F401 TEMPORARY
