"""`rcverify analyse`"""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from rcverify.cli import common
from rcverify.cli.members import Files, member_files, output_path
from rcverify.cli.workers import Jobs, Scheduler, progress_bar
from rcverify.engine.errors import InputError

if TYPE_CHECKING:
    from rcverify.engine.results.analysis_result import AnalysisResult


def command(
    files: Files,
    strategy: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME[,NAME]", help="A strategy in place of the file's. Several, or `all`, are compared."),
    ] = None,
    mesh_study: Annotated[
        bool, typer.Option("--mesh-study", help="Repeat with elements of twice and of half the size.")
    ] = False,
    plot: Annotated[
        Path | None, typer.Option(metavar="OUT", help="Draw the curve and the failure: .png, .svg, .pdf.")
    ] = None,
    vtu: Annotated[
        Path | None, typer.Option(metavar="OUT", help="Write the state at failure for ParaView: .vtu.")
    ] = None,
    as_json: common.JsonOption = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Analyse members to failure, with mean strengths and no safety factor."""
    from rcverify.engine.runs import Runner
    from rcverify.engine.verification.analysing import analyse_each
    from rcverify.engine.verification.variants import compare_strategies, study_mesh

    names = [name.strip() for text in strategy or [] for name in text.split(",") if name.strip()]
    main = names[0] if names and names[0] != "all" else None
    with common.refusing_bad_input(as_json=as_json):
        if plot or vtu:
            from rcverify.report.files import GRIDS, PLOTS, require_output

            for out, suffixes in ((plot, PLOTS), (vtu, GRIDS)):
                if out:
                    require_output(out, suffixes)
        paths = member_files(files)
        runner = Runner(jobs, scheduler=scheduler)
    codes = []
    with runner:
        with progress_bar() as progress:
            results = list(analyse_each(paths, runner, strategy=main, picture=bool(plot or vtu), progress=progress))
        alike = len({path.stem.casefold() for path in paths}) < len(paths)
        for number, (path, result) in enumerate(zip(paths, results, strict=True), 1):
            try:
                if isinstance(result, InputError):
                    raise result
                if len(names) > 1 or "all" in names:
                    with progress_bar("Strategies") as progress:
                        result = compare_strategies(result, names, runner, progress)
                if mesh_study:
                    with progress_bar("Meshes") as progress:
                        result = study_mesh(result, runner, progress)
            except InputError as error:
                common.print_error(error, as_json=as_json, file=path)
                codes.append(common.BAD_INPUT)
                continue
            _print(result, as_json=as_json)
            codes.append(common.DONE if result.converged else common.INCONCLUSIVE)
            named = Path(f"{number}-{path.name}") if alike else path
            for writer, out in (("write_plot", plot), ("write_vtu", vtu)):
                if out:
                    codes.append(common.write_output(writer, result, output_path(out, named, len(paths) > 1)))
    raise typer.Exit(common.worst_exit_code(codes))


def _print(result: AnalysisResult, *, as_json: bool) -> None:
    if as_json:
        common.print_json(result.to_json())
    else:
        from rcverify.report.terminal.analysis import analysis_summary

        common.console().print(analysis_summary(result), "")
