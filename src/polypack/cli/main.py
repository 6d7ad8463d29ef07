"""The commands."""

import os
import sys
import time
import warnings
from typing import Any

import click

import polypack
from polypack.cli import options, output
from polypack.cli.progress import progress_line
from polypack.formats.catalog import bundled
from polypack.model.problem import Problem
from polypack.model.result import Result, digits


class _Commands(click.Group):
    """Turns what can go wrong into a message and an exit status."""

    def invoke(self, ctx: click.Context) -> Any:
        try:
            status = super().invoke(ctx)
            sys.stdout.flush()
        except polypack.InputError as error:
            output.say(f"Error: {error}")
            status = output.BAD_INPUT
        except KeyboardInterrupt:
            status = output.INTERRUPTED
        except MemoryError:
            output.say("Error: out of memory. Lower --memory or --threads, or make the problem smaller.")
            status = output.LIMIT
        except BrokenPipeError:
            # The reader has seen enough. Python flushes again at exit, so give it somewhere to write.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            status = output.SOLVED
        ctx.exit(status or output.SOLVED)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(polypack.__version__, prog_name="polypack")
def main() -> None:
    """Pack polyominoes, polycubes and floorplans.

    FILE is a path, - for standard input, or a bundled puzzle. Try: polypack solve pentominoes-6x10
    """
    warnings.showwarning = lambda message, *_, **__: output.say(f"Warning: {message}")
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")


def _prepared(file: str, path: str | None, settings: dict[str, Any], laid_out: bool = False) -> Problem:
    """Read the problem and vet the output path. The time that takes counts towards the limit."""
    started = time.perf_counter()
    if path is not None:
        from polypack.saving import check_format, check_output

        check_output(path)
        if os.path.isfile(path) and os.path.isfile(file) and os.path.samefile(file, path):
            raise polypack.InputError("output: this would overwrite the puzzle itself. Give another path.")
        if settings.get("checkpoint") and os.path.realpath(settings["checkpoint"]) == os.path.realpath(path):
            raise click.UsageError("--checkpoint and -o need a path each.")
    problem = polypack.load(file, **{key: settings.pop(key, None) for key in ("whitespace", "aspect", "problem")})
    if path is not None and laid_out:
        check_format(path, problem)
    if settings.get("start"):
        from polypack.formats.results import read_results

        settings["start"] = read_results(settings["start"], problem)[-1]
    if (settings.get("time_limit") or 0) > 0:
        settings["time_limit"] = max(0, settings["time_limit"] - (time.perf_counter() - started))
    return problem


def _searched(search: Any, problem: Problem, settings: dict[str, Any]) -> Result:
    try:
        with progress_line() as on_progress:
            result: Result = search(problem, on_progress=on_progress, **settings)
    except polypack.Interrupted as interruption:
        result = interruption.result
    return result


def _keep(result: Result, path: str | None) -> None:
    """A result without a layout must not replace a picture or a layout that is already there."""
    if path and (result.solved or result.count is not None or _may_hold_a_verdict(result, path)):
        polypack.save(result, path)


def _may_hold_a_verdict(result: Result, path: str) -> bool:
    return path.lower().endswith(".json") and (result.status == "infeasible" or not os.path.exists(path))


@main.command()
@options.puzzle_argument
@click.option("--all", "every", is_flag=True, help="List every solution; with --json, one on each line.")
@click.option("--limit", type=click.IntRange(min=1), metavar="N", help="With --all: stop after N solutions.")
@options.distinct_option
@options.search_options
@options.optimising_options
@options.outline_options
def solve(file: str, every: bool, limit: int | None, as_json: bool, **settings: Any) -> int:
    """Find one solution: the best one, where there is an objective."""
    path = settings.pop("output")
    if not every and (limit or settings.pop("distinct")):
        raise click.UsageError("--limit and --distinct go with --all.")
    problem = _prepared(file, path, settings, laid_out=True)
    if every:
        from polypack.cli.listing import list_solutions

        return list_solutions(problem, as_json, path, limit, settings)
    result = _searched(polypack.solve, problem, settings)
    try:
        _keep(result, path)
    finally:
        if as_json:
            click.echo(result.to_json())
        else:
            if result.solved:
                output.show(problem, result)
            click.echo(output.verdict(result))
    return output.exit_status(result)


@main.command()
@options.puzzle_argument
@options.distinct_option
@click.option("--locally-consistent", is_flag=True, help="Relations: count what Theorem 1 allows, drawable or not.")
@options.search_options
def count(file: str, as_json: bool, **settings: Any) -> int:
    """Count the solutions."""
    path = settings.pop("output")
    if path and not path.lower().endswith(".json"):
        raise click.UsageError("A count can only be written to a .json file.")
    result = _searched(polypack.count, _prepared(file, path, settings), settings)
    if as_json:
        click.echo(result.to_json())
    else:
        if result.complete:
            click.echo(digits(result.count or 0))
        output.say(output.count_verdict(result, settings["distinct"]))
    _keep(result, path)
    return output.exit_status(result)


@main.command()
@options.puzzle_argument
@click.argument("result", type=click.Path(allow_dash=True))
@options.outline_options
def check(file: str, result: str, **reading: Any) -> int:
    """Verify a result, or a listing, without the search code."""
    faults = polypack.check(_prepared(file, None, reading), result)
    for fault in faults[:20]:
        click.echo(f"Wrong: {fault}.")
    if len(faults) > 20:
        click.echo(f"... and {len(faults) - 20:,} more.")
    if not faults:
        click.echo("Valid.")
    return output.INFEASIBLE if faults else output.SOLVED


@main.command()
@options.puzzle_argument
@click.argument("result", required=False, type=click.Path(allow_dash=True))
@options.output_option
@options.outline_options
def draw(file: str, result: str | None, **settings: Any) -> int:
    """Draw a puzzle, or a result of it, in the terminal or to a file."""
    from polypack.formats.results import read_results

    path = settings["output"]
    problem = _prepared(file, path, settings)
    results = read_results(result, problem) if result else []
    for one in results:
        if faults := polypack.check(problem, one):
            raise polypack.InputError(f"the result does not solve this puzzle: {faults[0]}. Check that they match.")
    if path:
        polypack.save(results or problem, path)
    elif results:
        for one in results:
            output.show(problem, one)
    else:
        output.show(problem, None)
    return output.SOLVED


@main.command()
@options.puzzle_argument
@click.argument("out", type=click.Path())
@options.outline_options
def convert(file: str, out: str, **reading: Any) -> None:
    """Write a puzzle in the format that OUT's extension names: .json, or .dlx for Knuth's solvers."""
    if out.lower().endswith(".txt"):
        raise click.UsageError("A .txt file gets a picture, which cannot be read back. Use draw for that.")
    polypack.save(_prepared(file, out, reading), out)


@main.command()
def schema() -> None:
    """Print the JSON Schema of puzzle files, for editors."""
    import json

    from polypack.formats.schema import schema as json_schema

    click.echo(json.dumps(json_schema(), indent=2))


@main.command()
def bench() -> None:
    """Time a few searches on one thread. The signature changes only when a search does."""
    from polypack.benchmark import measurements, vector_path

    signature = 0
    for title, seconds, nodes in measurements():
        click.echo(f"{title:32} {seconds:7.3f} s {nodes:13,} nodes")
        signature += nodes
    click.echo(f"vector path: {vector_path()}\nsignature: {signature}")


@main.command(name="list")
def list_puzzles() -> None:
    """List the bundled puzzles."""
    puzzles = bundled()
    width = max(map(len, puzzles))
    for name, path in puzzles.items():
        click.echo(f"{name:{width}}  {polypack.load(path).name}")
