"""A formulation to start from. It is right as it stands: change it step by step, and press Check as you go."""

import networkx as nx

from pwviz import (
    FORGET,
    MAXIMIZE,
    Action,
    Chip,
    Formulation,
    Move,
    Node,
    Number,
    Problem,
    Reject,
    Solution,
    Vertex,
    without,
)


# What a solution is, with no word of dynamic programming. The check runs this on every candidate.
# For a built-in problem, delete this class and write its name below: problem = "vertex-cover".
class MyProblem(Problem):
    """Choose vertices of greatest total weight, no two of which are neighbours."""

    kind = "vertices"  # or "edges", "subgraph", "colors", "pieces"

    def violation(self, graph: "nx.Graph[str]", solution: Solution) -> str | None:
        for u, v in graph.edges:
            if u in solution.vertices and v in solution.vertices:
                return f"both {u} and {v} are chosen"
        return None

    def worth(self, graph: "nx.Graph[str]", solution: Solution) -> Number:
        weights = nx.get_node_attributes(graph, "weight")
        return sum((weights[v] for v in solution.vertices), 0)


State = tuple[int, ...]  # an entry per slot of the bag, oldest vertex first
OUT, IN = 0, 1
TAKE, SKIP = Action("take"), Action("skip")


class MyFormulation(Formulation):
    """T[S] is the greatest weight of a set so far that meets the bag exactly in S."""

    problem = MyProblem
    objective = MAXIMIZE  # or MINIMIZE, FEASIBLE
    chips = {IN: Chip("✓", "chosen", hue=1, filled=True), OUT: Chip("–", "not chosen")}

    def actions(self, node: Node) -> list[Action]:
        return [TAKE, SKIP] if node.introduces else [FORGET]

    # node.slot is the vertex that comes or goes, and node.neighbors are its neighbours in the bag.
    # The state has no entry yet for a vertex that comes, and still has one for a vertex that goes.
    def expand(self, state: State, node: Node, action: Action) -> Move | Reject:
        if action is FORGET:
            return Move(without(state, node.slot))
        if action is SKIP:
            return Move((*state, OUT))
        for slot in node.neighbors:
            if state[slot] == IN:
                return Reject("its neighbour {} is already chosen", slot)
        # A move has a new state, a cost, and what it adds to the solution.
        return Move((*state, IN), cost=node.weight(node.slot), picks=[Vertex(node.slot)])

    # Optional: normalize(state), is_final(state), and start and counters for entries beyond the slots.
