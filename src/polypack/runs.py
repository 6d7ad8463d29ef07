"""One run of a solver: here or on a cluster, with or without a checkpoint. Every layout is verified on its way out."""

from collections.abc import Callable, Generator, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from functools import partial
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, Any, TypeVar

from polypack import verify
from polypack.formats.files import PathLike, writing
from polypack.model.errors import bad
from polypack.model.problem import Problem
from polypack.model.result import Count, Record, Result
from polypack.runtime.budget import Stopped
from polypack.runtime.settings import Options, Settings
from polypack.runtime.threads import interruptible

if TYPE_CHECKING:
    from polypack.formats.checkpoint import State
    from polypack.runtime.checkpoints import Checkpoint
    from polypack.runtime.cluster import Cluster
    from polypack.runtime.enumeration import Enumeration
    from polypack.runtime.survey import Survey

AnyResult = TypeVar("AnyResult", bound=Result)


class Run:
    def __init__(self, load: Callable[[], Problem], options: Options) -> None:
        """The time that `load` takes counts towards the limit."""
        self.settings = Settings.of(options)
        self.budget = self.settings.budget()
        self.problem = problem = load()
        self.listed = 0  # with those of earlier runs
        self._solver: ModuleType = import_module(f"polypack.solvers.{problem.kind}")
        self._faults = verify.checker(problem)
        if self.settings.start is not None and (faults := self._faults(self.settings.start)):
            raise bad("start", f"it does not solve this puzzle: {faults[0]}", "Give a result of the same puzzle.")

    def solve(self) -> Result:
        return self._attempt(self._solve, Result(status="unknown"))

    def count(self, distinct: bool) -> Count:
        def search(stack: ExitStack) -> Count:
            checkpoint = self._checkpoint(stack, "count", distinct)
            enumeration = self._enumeration(stack, checkpoint, distinct, listing=False)
            with _saving(checkpoint, enumeration.store):
                return enumeration.count()

        return self._attempt(search, Count.of(0, False))

    def solutions(self, distinct: bool, limit: int | None, output: PathLike | None) -> Generator[Result, None, bool]:
        """Returns whether the search ran out."""
        with ExitStack() as stack:
            try:
                checkpoint = self._checkpoint(stack, "solve --all", distinct)
                if checkpoint:
                    stack.enter_context(interruptible(self.budget, terminable=True))
                enumeration = self._enumeration(stack, checkpoint, distinct, listing=True)
                write = self._writer(stack, enumeration, checkpoint, output)
                results = enumeration.results()
                while limit is None or self.listed < limit:
                    if (result := next(results, None)) is None:
                        return True
                    result = self._finished(result)
                    write(result)
                    self.listed += 1
                    self.budget.announce(solutions=self.listed)
                    try:
                        yield result
                    except GeneratorExit:
                        break
            except Stopped:
                pass
            except KeyboardInterrupt:
                if checkpoint:
                    raise
                self.budget.interrupted = True
        return False

    def survey(self, distinct: bool, listing: bool, plan: Any = None) -> "Survey":
        self.check_countable()
        chosen = {} if plan is None else {"plan": plan}
        survey: Survey = self._solver.survey(self.problem, self.settings, self.budget, distinct, listing, **chosen)
        return survey

    def check_countable(self) -> None:
        if not hasattr(self._solver, "survey"):
            raise bad("kind", f'"{self.problem.kind}" has endlessly many layouts', "Use solve, for the best one.")

    def _attempt(self, search: Callable[[ExitStack], AnyResult], fallback: AnyResult) -> AnyResult:
        with interruptible(self.budget, terminable=self.settings.checkpoint is not None), ExitStack() as stack:
            try:
                result = search(stack)
            except Stopped:
                result = fallback
            return self._finished(result)

    def _finished(self, result: AnyResult) -> AnyResult:
        if result.solved and (faults := self._faults(result)):
            raise RuntimeError(f"polypack's own check rejects its layout: {faults[0]}. Please report this.")
        proved = result.status in ("optimal", "infeasible")
        return replace(result, stats=Record({**self.budget.stats(proved), **result.stats}), puzzle=self.problem)

    def _checkpoint(self, stack: ExitStack, command: str, distinct: bool = False) -> "Checkpoint | None":
        if self.settings.checkpoint is None:
            return None
        from polypack.runtime.checkpoints import opened

        task = command + " --distinct" * distinct + " --locally-consistent" * self.settings.locally_consistent
        return stack.enter_context(opened(self.settings.checkpoint, self.problem, task))

    def _cluster(self, stack: ExitStack) -> "tuple[Cluster, dict[str, Any]]":
        from polypack.runtime.cluster import connected

        cluster = stack.enter_context(connected(self.settings.scheduler, import_module("polypack").__version__))
        return cluster, {"puzzle": self.problem.to_dict(), "options": self.settings.portable()}

    def _rank(self, result: Result) -> Any:
        return self._solver.rank(self.problem, result) if hasattr(self._solver, "rank") else 0

    def _solve(self, stack: ExitStack) -> Result:
        checkpoint, settings, callback = self._checkpoint(stack, "solve"), self.settings, self.settings.on_solution
        best = settings.start and replace(settings.start, status="feasible")
        if checkpoint and checkpoint.state.best:
            from polypack.formats.results import result_from

            saved = replace(result_from(checkpoint.state.best), stats=Record())
            if saved.status in ("optimal", "infeasible"):
                return saved
            best = min([saved, best or saved], key=self._rank)
            settings = replace(settings, start=best, seed=settings.seed_for(checkpoint.state.runs))

        def keep(result: Result) -> None:
            nonlocal best
            if result.status != "unknown" and (
                best is None or result.status != "feasible" or self._rank(result) <= self._rank(best)
            ):
                best = result

        def on_solution(result: Result) -> None:
            if checkpoint:
                keep(replace(result, status="feasible"))
            if callback:
                callback(self._finished(result))

        def store(state: "State") -> None:
            state.best = self._finished(best).to_dict() if best else None

        if checkpoint:
            self.budget.watch(lambda _: checkpoint.save_if_due())
        settings = replace(settings, on_solution=on_solution if checkpoint or callback else None)
        with _saving(checkpoint, store):
            try:
                keep(result := self._search(stack, settings))
            except Stopped:
                result = Result(status="unknown")
            return best or result

    def _search(self, stack: ExitStack, settings: Settings) -> Result:
        if settings.scheduler is None:
            result: Result = self._solver.solve(self.problem, settings, self.budget)
            return result
        from polypack.runtime.seeds import best_of_seeds

        return best_of_seeds(*self._cluster(stack), self._rank, settings, self.budget)

    def _enumeration(
        self, stack: ExitStack, checkpoint: "Checkpoint | None", distinct: bool, listing: bool
    ) -> "Enumeration":
        from polypack.runtime.enumeration import Enumeration

        resumed = checkpoint.state if checkpoint and checkpoint.state.units is not None else None
        remote = self.settings.scheduler is not None and self._cluster(stack)
        survey = self.survey(distinct, listing, resumed and resumed.plan)
        if (checkpoint or remote) and not survey.portable:
            cause = "lookahead, order and prune choose a search that cannot be saved or shared out"
            raise bad("checkpoint" if checkpoint else "scheduler", cause, "Leave them out.")
        enumeration = Enumeration(survey, self.settings.threads, self.budget)
        if resumed:
            enumeration.restore(resumed)
        if checkpoint:
            enumeration.between = checkpoint.save_if_due
        if remote:
            from polypack.runtime.cluster import SharedCensus

            job = remote[1] | {"survey": (distinct, listing, survey.plan)}
            enumeration.delegate(SharedCensus(remote[0], job, enumeration.census, self.budget).step)
        return enumeration

    def _writer(
        self, stack: ExitStack, enumeration: "Enumeration", checkpoint: "Checkpoint | None", output: PathLike | None
    ) -> Callable[[Result], object]:
        if output is None:
            return lambda _: None
        if checkpoint is None:
            return partial(_write_line, stack.enter_context(writing(output)).write)
        from polypack.formats.checkpoint import Written
        from polypack.formats.solution_log import SolutionLog

        written = checkpoint.state.written or Written()
        log = SolutionLog(output, written)
        stack.callback(log.close)
        self.listed = written.solutions

        def store(state: "State") -> None:
            state.written = log.secured()
            enumeration.store(state)

        stack.enter_context(_saving(checkpoint, store))
        return partial(_write_line, log.write)


def _write_line(write: Callable[[str], object], result: Result) -> None:
    write(result.to_json() + "\n")


@contextmanager
def _saving(checkpoint: "Checkpoint | None", store: "Callable[[State], object]") -> Iterator[None]:
    """Save at the start and at an orderly end. After an exception the state may be torn, so the last save stands."""
    if checkpoint:
        checkpoint.follow(store)
    yield
    if checkpoint:
        checkpoint.save()
