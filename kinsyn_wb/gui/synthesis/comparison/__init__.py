"""The comparison of families of mechanism on one task, which Compare… opens beside the synthesis panel."""
