"""The solvers of the spatial tasks: `chains` for dyads and chains, `rssr`, and `platforms`. `rods` fits one rod."""
