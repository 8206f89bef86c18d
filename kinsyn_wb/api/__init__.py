"""The public functions that take their subject in any form: as data, as a design, or as a document object."""
