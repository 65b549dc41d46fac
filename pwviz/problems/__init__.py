"""One file per family of problems: what a solution is, and the dynamic program that finds the best one."""
