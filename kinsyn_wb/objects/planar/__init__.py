"""The solids, the skeleton sketch and the parts list of a planar linkage in a document."""

from ..common import children as children  # noqa: E402,F401 TEMPORARY
