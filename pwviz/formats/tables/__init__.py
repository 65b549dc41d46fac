"""Edge lists and adjacency matrices as text or as a workbook: split into cells, plan the roles, fill the graph."""
