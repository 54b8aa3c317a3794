"""The ants: how each kind builds a solution, and the choice that all of them share."""
