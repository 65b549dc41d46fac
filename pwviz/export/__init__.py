"""What can be taken away from the window or the command line."""
