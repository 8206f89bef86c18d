"""The family of compliant mechanisms in a document: single solids that move by bending."""
