"""What the panels share: the document, its answer, and the place in the run that is being looked at."""
