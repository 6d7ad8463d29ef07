"""A run for all solutions: counting them, listing them, or sifting them for one that comes apart."""

from collections.abc import Callable, Generator, Sequence
from contextlib import ExitStack, closing, suppress
from dataclasses import replace
from itertools import islice
from typing import TYPE_CHECKING

from polypack.io.files import PathLike, label
from polypack.model.errors import bad, warn
from polypack.model.result import Count, Record, Result
from polypack.runs.result_lines import ResultLines
from polypack.runs.run import Finisher, Run, attach
from polypack.runtime.budget import Stopped
from polypack.runtime.enumeration import Enumeration
from polypack.runtime.exhaustive import OutdatedPlan
from polypack.runtime.settings import Settings

if TYPE_CHECKING:
    from polypack.io.checkpoint import State
    from polypack.io.listing_files import WholeListing
    from polypack.runtime.autosave import Checkpoint

_NODES_FOR_A_REASON = 100_000
_FEW_SOLUTIONS = 1000  # a listing meets so many sooner than a count does, which may only add up at its end


def count(run: Run, distinct: bool, limit: int | None = None) -> Count:
    settings = run.settings
    needs_a_count = settings.checkpoint or settings.disassemble or settings.locally_consistent or settings.only
    is_listed = limit is not None and limit <= _FEW_SOLUTIONS and not needs_a_count
    with run.budget.interrupt.listening(terminable=run.settings.checkpoint is not None), ExitStack() as stack:
        checkpoint = run.open_checkpoint(stack, "count", distinct)
        try:
            enumeration = enumeration_of(run, stack, checkpoint, distinct, listing=is_listed)
        except Stopped:
            return run.finished(Count.of(0, False))
        if is_listed:
            return run.finished(_up_to(limit, _count_by_listing(enumeration, limit)))
        if checkpoint:
            checkpoint.follow(enumeration.store)
        try:
            enumeration.count(limit)
        except Exception as failure:
            attach(run.finished(enumeration.tally()), failure)
            _save(checkpoint)
            raise
        _save(checkpoint)
        return run.finished(_up_to(limit, enumeration.tally()))


def _count_by_listing(enumeration: Enumeration, limit: int | None) -> Count:
    found = 0
    with suppress(Stopped):
        for _ in islice(enumeration.results(), limit):
            found += 1
        return Count.of(found, found != limit)
    return Count.of(found, False)


def _up_to(limit: int | None, tally: Count) -> Count:
    """A count that reaches its limit is the same whether or not the search happened to end there."""
    if limit is None or (tally.count or 0) < limit:
        return tally
    return replace(Count.of(limit, False), stats=Record({"stopped_by": "limit"}))


def first(run: Run) -> Result:
    with run.budget.interrupt.listening(terminable=run.settings.checkpoint is not None), ExitStack() as stack:
        checkpoint = run.open_checkpoint(stack, "solve")
        try:
            enumeration = enumeration_of(run, stack, checkpoint, distinct=False, listing=True)
            if run.settings.varies and not (checkpoint and checkpoint.state.units is not None):
                enumeration.pool.scatter(run.settings.seed)
            if checkpoint:
                checkpoint.follow(enumeration.store)
            return run.finished(enumeration.first() or _why_none_comes_apart(run))
        except Stopped:
            return run.finished(Result(status="unknown"))
        finally:
            _save(checkpoint)


def _why_none_comes_apart(run: Run) -> Result:
    """If there is no assembly at all, an ordinary search knows the better reason."""
    with suppress(Stopped):
        plain = run.solver.solve(Settings(), run.budget.side_search(_NODES_FOR_A_REASON))
        if plain.status == "infeasible":
            return plain
        if plain.solved:
            return Result(status="infeasible", reason="The pieces fit, but no assembly comes apart by sliding.")
    return Result(status="infeasible", reason="No assembly comes apart by sliding.")


class ListingRun:
    def __init__(self, run: Run, distinct: bool, limit: int | None, outputs: Sequence[PathLike]) -> None:
        self.run = run
        self.listed = 0  # with those of earlier runs
        self.complete = False
        self._distinct, self._limit, self._outputs = distinct, limit, outputs
        self._whole_files: list[WholeListing] = []

    def results(self) -> Generator[Result, None, None]:
        """The checkpoint is saved only where the file and the search agree: never between finding and writing."""
        run = self.run
        with ExitStack() as stack:
            checkpoint = run.open_checkpoint(stack, "solve --all", self._distinct)
            try:
                enumeration = enumeration_of(run, stack, checkpoint, self._distinct, listing=True)
            except Stopped:
                return
            writers, found = self._writers(stack, enumeration, checkpoint), enumeration.results()
            finisher, lines, is_stopped = Finisher(run), ResultLines(), False
            while self._limit is None or self.listed < self._limit:
                try:
                    result = next(found)
                except (StopIteration, Stopped) as end:
                    self.complete, is_stopped = isinstance(end, StopIteration), isinstance(end, Stopped)
                    break
                except Exception:
                    _save(checkpoint)
                    raise
                result = finisher.finished(result)
                line = lines.line(result) if writers else b""
                for write in writers:
                    write(line)
                self.listed += 1
                run.budget.announce(solutions=self.listed)
                try:
                    yield result
                except GeneratorExit:
                    is_stopped = run.budget.over
                    break
            for file in self._whole_files:
                file.is_cut_short = is_stopped
            _save(checkpoint)

    def _writers(
        self, stack: ExitStack, enumeration: Enumeration, checkpoint: "Checkpoint | None"
    ) -> list[Callable[[bytes], None]]:
        if not self._outputs:
            return []
        from polypack.io.checkpoint import Written
        from polypack.io.listing_files import GrowingListing, WholeListing

        if checkpoint is None:
            files = (WholeListing(path, lambda old: old.solved and not self.run.faults(old)) for path in self._outputs)
            self._whole_files = list(map(stack.enter_context, files))
            return [file.write for file in self._whole_files]
        written = checkpoint.state.written or Written()
        file = stack.enter_context(closing(GrowingListing(self._outputs[0], written)))
        self.listed = written.solutions

        def store(state: "State") -> None:
            state.written = file.secured()
            enumeration.store(state)

        checkpoint.follow(store)
        return [file.write]


def _save(checkpoint: "Checkpoint | None") -> None:
    if checkpoint:
        checkpoint.save()


def enumeration_of(
    run: Run, stack: ExitStack, checkpoint: "Checkpoint | None", distinct: bool, listing: bool
) -> Enumeration:
    settings, budget = run.settings, run.budget
    resumed = checkpoint.state if checkpoint and checkpoint.state.units is not None else None
    cluster = run.connect(stack)
    try:
        search = run.solver.all_solutions(settings, budget, distinct, listing, resumed and resumed.plan)
    except OutdatedPlan as fault:
        assert checkpoint is not None
        warn(label(checkpoint.path), str(fault), "The search starts afresh.")
        checkpoint.state.written = resumed = None
        search = run.solver.all_solutions(settings, budget, distinct, listing, None)
    if (checkpoint or cluster) and not search.portable:
        cause = "lookahead, order and prune choose a search that cannot be saved or shared out"
        raise bad("checkpoint" if checkpoint else "scheduler", cause, "Leave them out.")
    enumeration = Enumeration(search, settings.threads, budget)
    if resumed and not search.is_refuted:  # whatever an earlier release counted there was false
        enumeration.restore(resumed)
    if checkpoint:
        enumeration.between = checkpoint.save_if_due
    if cluster:
        from polypack.runtime.cluster.counting import ClusterCount
        from polypack.runtime.cluster.task_lengths import TaskLengths

        job = run.job() | {"search": (distinct, listing, search.plan)}
        lengths = TaskLengths(search, enumeration.pool, listing)
        enumeration.delegate(ClusterCount(cluster, job, enumeration.pool, lengths, budget).step)
    return enumeration
