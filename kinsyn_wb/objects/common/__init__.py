"""What the document objects of every family of mechanism share."""
