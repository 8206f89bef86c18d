"""What the document objects of all families share. `base.py` says what a family is. Nothing here imports one."""
