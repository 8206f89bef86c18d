"""Every four-bar whose coupler curve passes exactly through five or nine precision points."""
