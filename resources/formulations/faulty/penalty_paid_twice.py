"""Faulty on purpose: an edge's penalty is paid when its second end comes, and again when its first end goes."""

from pwviz import FORGET, FREE, MINIMIZE, Action, Chip, Color, Formulation, Move, Node, Role, renumbered, without

State = tuple[int, ...]


class PaidTwice(Formulation):
    """T[S] is meant to be the least total penalty so far, with the bag coloured as in S."""

    problem = "penalty-coloring"
    objective = MINIMIZE
    colors: int

    def actions(self, node: Node) -> list[Action]:
        colorings = [Action(f"colour {color}", choice=color) for color in range(1, self.colors + 1)]
        return colorings if node.introduces else [FORGET]

    def expand(self, state: State, node: Node, action: Action) -> Move:
        colored = (*state, action.choice) if node.introduces else state
        clashes = [slot for slot in node.neighbors if colored[slot] == colored[node.slot]]
        penalty = sum((node.edge_weight(slot) for slot in clashes), FREE)
        if action is FORGET:
            return Move(without(state, node.slot), penalty)
        return Move(colored, penalty, [Color(node.slot, colored)])

    def normalize(self, state: State) -> State:
        return renumbered(state)

    def chip(self, entry: int) -> Chip:
        return Chip("{number}", "colour {number}", hue=entry, filled=True, role=Role.COLOR)
