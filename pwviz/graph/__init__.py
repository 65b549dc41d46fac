"""The weighted graph and the partial grid."""
