"""The family of higher pairs in a document: parts that push each other by their outlines, such as cams and Genevas."""
