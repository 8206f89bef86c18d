"""The Export panel, and its picture of the layout."""
