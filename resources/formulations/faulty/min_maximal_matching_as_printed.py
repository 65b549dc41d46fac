"""Faulty on purpose: the paper's rule tests maximality on forgetting, though a neighbour may yet be matched.

Section IV.H, read kindly: the test is made only where the forgotten vertex is itself unmatched.
"""

from pwviz import FORGET, MINIMIZE, Action, Chip, Edge, Formulation, Move, Node, Reject, replaced, without

UNMATCHED, MATCHED = 0, 1
WAIT = Action("do not add")


class AsPrinted(Formulation):
    """T[S] is meant to be the least weight of a maximal matching so far that matches the bag as in S."""

    problem = "min-maximal-matching"
    objective = MINIMIZE
    chips = {MATCHED: Chip("✓", "matched", hue=1, filled=True), UNMATCHED: Chip("–", "unmatched")}

    def actions(self, node: Node) -> list[Action]:
        additions = [Action("add with {}", (slot,)) for slot in node.neighbors]
        return [WAIT, *additions] if node.introduces else [FORGET]

    def expand(self, state: tuple[int, ...], node: Node, action: Action) -> Move | Reject:
        if action is FORGET:
            for slot in node.neighbors:
                if state[node.slot] == state[slot] == UNMATCHED:
                    return Reject("{} and {} are both unmatched", node.slot, slot)
            return Move(without(state, node.slot))
        if action is WAIT:
            return Move((*state, UNMATCHED))
        (partner,) = action.slots
        if state[partner] == MATCHED:
            return Reject("{} is already matched", partner)
        return Move(
            (*replaced(state, partner, MATCHED), MATCHED), node.edge_weight(partner), [Edge(partner, node.slot)]
        )
