"""The conditional generative adversarial networks that propose four-bars, which `scripts/train_generator.py` trains.

This package knows nothing of linkages. `fourbar/learned_starts.py` turns a network's output into candidates.
"""
