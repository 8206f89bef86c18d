from .rigid_body_replacement import ConvertedLinkage as Converted  # noqa: E402,F401 TEMPORARY
