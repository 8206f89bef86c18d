"""The family of spatial mechanisms in a document: sphere-sphere dyads, chains, RSSR linkages and platforms."""
