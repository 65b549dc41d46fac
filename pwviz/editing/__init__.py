"""Changes to a drawn graph, each as a small patch that can be undone."""
