"""Faulty on purpose: with only “in” and “out”, the state cannot say who has been dominated."""

from pwviz import FORGET, MINIMIZE, Action, Chip, Formulation, Move, Node, Reject, Vertex, without

OUT, IN = 0, 1
TAKE, SKIP = Action("take"), Action("skip")


class TwoStates(Formulation):
    """T[S] is meant to be the least weight of a set that dominates the forgotten vertices and meets the bag in S."""

    problem = "dominating-set"
    objective = MINIMIZE
    chips = {IN: Chip("✓", "in the set", hue=1, filled=True), OUT: Chip("–", "not in the set")}

    def actions(self, node: Node) -> list[Action]:
        return [TAKE, SKIP] if node.introduces else [FORGET]

    def expand(self, state: tuple[int, ...], node: Node, action: Action) -> Move | Reject:
        if action is TAKE:
            return Move((*state, IN), node.weight(node.slot), [Vertex(node.slot)])
        if action is SKIP:
            return Move((*state, OUT))
        if all(state[slot] == OUT for slot in (node.slot, *node.neighbors)):
            return Reject("{} has no chosen neighbour in the bag", node.slot)
        return Move(without(state, node.slot))
