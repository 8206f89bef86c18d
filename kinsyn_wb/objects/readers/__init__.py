"""Reading a task's targets from a document: sketches, edges, placed copies of a part, and spreadsheets."""
