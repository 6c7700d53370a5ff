"""The parts of bench/reproduce.py. The files in published/ hold the papers' figures; sections.py cites their tables."""
