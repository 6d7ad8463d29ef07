"""PPPP and SPPP: one solution of a closed board, or a proof that there is none.

A solid board is the same game on a bitboard with layers; its three families of slices enter the evaluation.
"""

import threading
from itertools import chain, count
from math import inf
from random import Random

from polypack._core import GameTree
from polypack._native.grid.monitor import Monitor
from polypack.engines.exact_cover.colourings import search as colourings
from polypack.engines.exact_cover.hand import Move
from polypack.engines.exact_cover.symmetry import Case
from polypack.grid.search.closed_puzzle import ClosedPuzzle
from polypack.grid.search.features import PLACEMENTS, PRICES, RULES
from polypack.grid.search.fit import beams, staged_beam
from polypack.grid.search.precheck import EXHAUSTED
from polypack.grid.search.with_rules import searches as ruled
from polypack.model import limits
from polypack.model.result import Record, Result
from polypack.runtime.best import running_search
from polypack.runtime.budget import SLICE, Stopped
from polypack.runtime.portfolio import Portfolio, Search
from polypack.runtime.reporting import credited
from polypack.runtime.settings import OPTIMISING_SECONDS, TESTS, Settings
from polypack.runtime.turns import Slices, Turns
from polypack.runtime.units import UnitPool

TREE_HONOURS = PLACEMENTS | PRICES | RULES
PAPERS_LOOKAHEAD = 3  # plies


# Tuning; bench/grid/scale.py and bench/ablation.py measure it.
_SHARP, _BLUNT = 1.4, 1.0  # entropies: the first suits many shapes, which are the more common, and the second one shape
_NARROWEST_BEAM, _MOST_DOUBLINGS = 4, 28  # each pass is twice as wide as the last, until the memory is full
_NOISE = 1.0  # nats, in the narrowest pass; it fades as they widen, since a hard puzzle needs the best moves
_SHORTEST_SLICE = SLICE // 20  # slices start this short, so that an easy puzzle waits for no slow search,
_SLICE_GROWTH = 8  # and grow by the effort so far, divided by this
_HEAD_START = SLICE // 4  # of the tree and the sharp beam: most puzzles are solved before the others have set up
_WAIT_PER_ORIENTATION = 3000  # effort, behind the staged beam: with a large hand, each search is slow to set up
_WAIT_PER_CELL_OF_A_COVER = 50  # effort, before the kernel: planning a large one holds up the others
_LARGEST_COVER = limits.PLACEMENT_CELLS // 20  # cells of all placements; listing more would hold up the other searches
_SMALL_COVER = 250_000  # the same; a kernel is set up in a few milliseconds, and so need not wait for the head start
_SOON_DONE, _WITHIN_REACH = 1e9, 3e11  # effort: an exhaustive search of a second, and of some minutes
_WHEN_WITHIN_REACH, _BEHIND_THE_KERNEL = 6, 0.15  # factors of the shares of the kernel, and of the constrained beam
_FEW_PILES = 4  # with so few, a colouring is likely
_SMALL_BOARD = 100  # cells; a search soon exhausts it, and so needs no colouring first
_WHEN_LIKELY, _WAIT_FOR_A_COLOURING = 12, 8 * SLICE  # a factor of its share; effort

_COLOURED = "A colouring of the cells forbids it."


def _kernel_can_take(closed: ClosedPuzzle) -> bool:
    return closed.cover_size_at_most <= _LARGEST_COVER


TREE = Search[ClosedPuzzle](
    "tree", "depth-first search with Murai et al.'s cuts and entropy, and with restarts", TREE_HONOURS, proves=True
)
BEAM = Search[ClosedPuzzle]("beam", "beam search by entropy, row by row", beams.HONOURS, share=3)
STAGED_BEAM = Search[ClosedPuzzle](
    "staged-beam",
    "beam search that learns which pieces are awkward, lays those first, and ends in a corner",
    beams.HONOURS,
    when=f"more than {staged_beam.LARGE_HAND} large pieces, with few copies of each",
    can_take=lambda closed: closed.needed_pieces > 0,
    suits=staged_beam.suits,
    share=50,  # the other searches seldom get anywhere with such a hand
)
CONSTRAINED_BEAM = Search[ClosedPuzzle](
    "constrained-beam",
    "beam search on the most constrained cell",
    beams.HONOURS,
    when="fewer large pieces, with few copies of each, and no spare cell",
    can_take=beams.suits_nooks,
    suits=lambda closed: closed.has_large_pieces and not closed.has_many_copies and not staged_beam.suits(closed),
    share=20,  # where it can run, it is by far the likeliest to find a solution
)
MIRRORED_BEAM = Search[ClosedPuzzle](
    "mirrored-beam",
    "the same as `beam`, from the other corner",
    beams.HONOURS,
    when="squares or cubes, few copies, no colours, and no constrained beam",
    can_take=beams.can_be_mirrored,
    suits=lambda closed: not closed.has_many_copies,
    share=3,
)
BLUNT_BEAM = Search[ClosedPuzzle](
    "blunt-beam", "the same as `beam`, with a blunter entropy", beams.HONOURS, when="no other second beam", share=2
)
KERNEL = Search[ClosedPuzzle](
    "kernel",
    "exact cover by the kernel that a count would use",
    PLACEMENTS | PRICES | RULES,
    when="the placements can be listed; more turns if the whole search is within reach",
    can_take=_kernel_can_take,
    share=2,
    proves=True,
)
COLOURING = Search[ClosedPuzzle](
    "colouring",
    "weights on the cells that refute the puzzle, by elimination and by linear programming",
    PLACEMENTS | PRICES | RULES,
    when="the placements can be listed; first, if there are few shapes on a large board",
    can_take=colourings.suits,
)
SEARCHES = Portfolio(
    "one solution",
    TREE,
    BEAM,
    STAGED_BEAM,
    CONSTRAINED_BEAM,
    MIRRORED_BEAM,
    BLUNT_BEAM,
    KERNEL,
    COLOURING,
    *ruled.SEARCHES,
)

_ROUTES: dict[Search[ClosedPuzzle], tuple[beams.Route, float]] = {
    BEAM: ("scan", _SHARP),
    CONSTRAINED_BEAM: ("nooks", _SHARP),
    MIRRORED_BEAM: ("mirrored scan", _SHARP),
    BLUNT_BEAM: ("scan", _BLUNT),
}
_MOST_BEAMS = 2


def game_tree(
    closed: ClosedPuzzle, settings: Settings, restarts: bool, stream: int = 0, monitor: Monitor | None = None
) -> GameTree:
    """The paper's search, as the switches have it."""
    adaptive = settings.prune in (None, ("auto",))
    return GameTree(
        closed.initial,
        closed.entropy(_SHARP),
        tests=TESTS if adaptive else settings.prune or (),
        adaptive=adaptive,
        order=settings.order or "entropy",
        lookahead=PAPERS_LOOKAHEAD if settings.lookahead is None else settings.lookahead,
        restarts=restarts,
        seed=settings.seed_for(stream),
        monitor=monitor or closed.new_monitor(),
        noisy=restarts and settings.varies,
    )


class PpppSearch:
    """Searches that fail in different ways take turns: those of SEARCHES."""

    def __init__(self, closed: ClosedPuzzle, settings: Settings, *, tells_nearness: bool = False) -> None:
        self.closed = closed
        self._tells_nearness = tells_nearness and all(pile.least == pile.most for pile in closed.piles if pile.pieces)
        self._fewest_left = closed.needed_pieces
        self.settings = settings
        self.moves: list[Move] | None = None if closed.area else []
        self.refuted = False
        self._colouring: colourings.CellWeights | None = None
        self.effort = 0
        self._pool: UnitPool | None = None
        self._cases: list[Case] = []  # of the exhaustive search
        self._estimate = inf  # of the exhaustive search
        self._lock = threading.Lock()
        self._turns = Turns(self._another)
        self.found_by = "inspection"
        self._chosen = [TREE] if settings.tree_only else SEARCHES.chosen(closed, closed.puzzle.features, settings)
        self._beams = [search for search in self._chosen if search in _ROUTES][: None if settings.only else _MOST_BEAMS]
        if not any(search.proves for search in self._chosen):
            closed.budget.unless_limited(OPTIMISING_SECONDS)
        wait = ruled.RuledSearches(closed, settings, lambda: self.slice, self._decide).join(self._turns, self._chosen)
        if STAGED_BEAM in self._chosen:
            self._turns.add(STAGED_BEAM.taking_turns(self._staged_beam(0)))
            wait += _WAIT_PER_ORIENTATION * len(closed.orientations)
        if settings.varies and closed.area <= _SMALL_BOARD:
            # On a small board, entropy leads every seed to the same few solutions. A kernel can begin anywhere.
            self._add_the_provers(delay=wait)
            self._add_the_finders(delay=wait + _HEAD_START)
        else:
            self._add_the_finders(delay=wait)
            self._add_the_provers(delay=wait + _HEAD_START)

    def _add_the_finders(self, delay: int) -> None:
        if TREE in self._chosen:
            self._turns.add(TREE.taking_turns(self._tree(0)), delay)
        for stream, search in enumerate(self._beams):
            self._turns.add(search.taking_turns(self._beam(search, stream)), delay + (_HEAD_START if stream else 0))

    def _add_the_provers(self, delay: int) -> None:
        """Planning a large kernel takes longer than to find a colouring, so where one is likely, that goes first."""
        closed = self.closed
        early: list[colourings.Search] = []
        late: list[colourings.Search] = [colourings.modular_colouring, colourings.real_colouring]
        if COLOURING not in self._chosen:
            late = []
        elif len(closed.piles) <= _FEW_PILES and closed.area > _SMALL_BOARD:
            early, late = (late, []) if closed.gaps else (late[:1], late[1:])
        is_glanced_at = closed.cover_size_at_most <= _SMALL_COVER and not early
        wait = max(0, delay - _SHORTEST_SLICE) if is_glanced_at else 0
        delay += 0 if is_glanced_at or early else _WAIT_PER_CELL_OF_A_COVER * closed.cover_size_at_most
        exhausting = KERNEL.taking_turns(self._exhaust(wait)) if KERNEL in self._chosen else iter(())
        if early or KERNEL in self._chosen:
            self._turns.add(chain(COLOURING.taking_turns(self._colour(early, _WHEN_LIKELY)), exhausting), delay - wait)
        if late:
            self._turns.add(COLOURING.taking_turns(self._colour(late, 1)), delay=_WAIT_FOR_A_COLOURING)

    @property
    def done(self) -> bool:
        return self.moves is not None or self.refuted

    @property
    def slice(self) -> int:
        return min(SLICE, _SHORTEST_SLICE + self.effort // _SLICE_GROWTH)

    def step(self) -> bool:
        if self._turns.have_ended and not self.done:
            raise Stopped  # only those that the options chose have run, and none could tell
        effort = self.slice
        self.effort += effort
        return self._turns.step(effort)

    def verdict(self) -> Result:
        """The result when no solution was found."""
        if not self.refuted:
            has_placed_some = self._fewest_left < self.closed.needed_pieces
            return Result(status="unknown", stats=Record({"pieces_left": self._fewest_left} if has_placed_some else {}))
        proof = None
        if self._colouring:
            from polypack.grid.search.fit.colouring_proof import refutation

            proof = refutation(self.closed, self._colouring)
        reason = _COLOURED if self._colouring else EXHAUSTED
        return credited(Result(status="infeasible", reason=reason) if proof is None else proof, self.found_by)

    def _another(self, stream: int) -> Slices | None:
        """Work for a further thread: a share of the proof where that is within reach, otherwise a new seed."""
        if self._pool:
            return KERNEL.taking_turns(self._share_in(self._pool))
        if self._beams:
            search = self._beams[stream % len(self._beams)]
            return search.taking_turns(self._beam(search, stream))
        return TREE.taking_turns(self._tree(stream)) if TREE in self._chosen else None

    def _decide(self, moves: list[Move] | None) -> None:
        """With a solution, or with None for a proof that there is none."""
        with self._lock:
            if not self.done:
                self.found_by, self.refuted = running_search.get(), moves is None
                self.moves = moves and [move for move in moves if move[0] != self.closed.gap_label]

    def _tree(self, stream: int) -> Slices:
        budget = self.closed.budget
        tree = game_tree(self.closed, self.settings, restarts=True, stream=stream)
        while not self.done:
            found, nodes, cuts = tree.run(self.slice, budget.nodes_left, stop_at_solution=True)
            budget.spend(nodes, cuts)
            if found:
                self._decide(tree.solution())
            elif tree.exhausted:
                self._decide(None)
            yield 1

    def _beam(self, search: Search[ClosedPuzzle], stream: int) -> Slices:
        """With seed 0, the first pass of the first beam of each style takes no chances; all others do."""
        settings, (route, sharpness) = self.settings, _ROUTES[search]
        widths = (_NARROWEST_BEAM << min(number, _MOST_DOUBLINGS) for number in count())
        # With plenty of copies, jitter alone would lay the easiest shape in the same pattern for every seed.
        noise = _NOISE * _NARROWEST_BEAM if settings.varies and self.closed.has_many_copies else 0
        passes = (
            beams.Pass(width, jitter=width > _NARROWEST_BEAM or stream > 1 or settings.varies, noise=noise / width)
            for width in widths
        )
        seed, memory = settings.seed_for(stream), self._memory_of_a_beam
        for moves in beams.run_passes(
            self._runner(), passes, sharpness=sharpness, seed=seed, memory=memory, route=route
        ):
            if moves is not None:
                self._decide(moves)
            yield _BEHIND_THE_KERNEL if search is CONSTRAINED_BEAM and self._kernel_leads() else 1
            if self.done:
                return

    def _staged_beam(self, stream: int, opening: staged_beam.Opening | None = None) -> Slices:
        beam = staged_beam.StagedBeam(self._runner(), self.settings.seed_for(stream), self._memory_of_a_beam, opening)
        for moves in beam.slices():
            if beam.opening and not opening:
                opening = beam.opening
                for other in range(1, self.settings.threads):
                    self._turns.add(STAGED_BEAM.taking_turns(self._staged_beam(other, opening)))
            if moves is not None:
                self._decide(moves)
            yield 1
            if self.done:
                return

    @property
    def _memory_of_a_beam(self) -> int:
        beams_at_once = max(2, self.settings.threads) + 2 * (STAGED_BEAM in self._chosen)
        return self.settings.memory // 2 // beams_at_once  # the other half is the kernel's

    def _runner(self) -> beams.Runner:
        return beams.Runner(self.closed, lambda: self.slice, self._came_within)

    def _came_within(self, pieces_left: int) -> None:
        with self._lock:
            if self._tells_nearness and 0 < pieces_left < self._fewest_left:
                self._fewest_left = pieces_left
                self.closed.budget.announce(pieces_left=pieces_left)

    def _colour(self, searches: list[colourings.Search], share: float) -> Slices:
        for search in searches:
            if colouring := (yield from search(self.closed, share)):
                self._colouring = colouring
                self._decide(None)
                yield share
                return

    def _exhaust(self, wait: int) -> Slices:
        """Unless a glance shows that the search is short, the others get `wait` effort more before it is planned."""
        from polypack.engines.exact_cover.kernels import Workshop
        from polypack.engines.exact_cover.planner import Planner

        planner = Planner(Workshop(self.closed, self.settings.memory // 2))
        glance = planner.glance(for_one_solution=True)
        if wait and not glance.is_soon_done:
            yield self.slice / (wait * KERNEL.share)
        search, estimate = planner.improve_on(glance, for_one_solution=True)
        search.kernels.listing = True
        pool = UnitPool(search.kernels.run, search.units, self.closed.budget, self.settings.threads)
        if self.settings.varies:
            pool.scatter(self.settings.seed)
        pool.roams = search.plan.kernel != "recall"  # which would lose what it has learnt of the subtrees in between
        self._cases, self._estimate = search.cases, estimate
        if estimate < _WITHIN_REACH:
            self._pool = pool
            for _ in range(self.settings.threads - 1):
                self._turns.add(KERNEL.taking_turns(self._share_in(pool)))
        yield from self._share_in(pool)

    def _kernel_leads(self) -> bool:
        """With many shapes the beams are far likelier to find a solution, so they go first for a while."""
        if self._estimate >= _WITHIN_REACH:
            return False
        beams_go_first = bool(self._beams) and not self.closed.has_many_copies and self.effort < self._estimate
        return not beams_go_first or self._estimate <= _SOON_DONE

    def _share_in(self, pool: UnitPool) -> Slices:
        while not self.done:
            pool.step(self.slice)
            finished = pool.done  # read first: another thread may bring in the last unit, with a solution
            if pool.solutions:
                self._decide([self.closed.cover.move(number) for number in self._one_of(pool)])
            elif finished:
                self._decide(None)
            yield _WHEN_WITHIN_REACH if self._kernel_leads() else 1

    def _one_of(self, pool: UnitPool) -> list[int]:
        if not self.settings.varies:
            return pool.solutions[0][1]
        chance = Random(self.settings.seed)
        case, solution = chance.choice(pool.solutions)
        return chance.choice(self._cases[case].images(solution))
