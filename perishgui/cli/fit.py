"""fit demand to a sales history"""

import argparse
from pathlib import Path

from perishgui.answers.model_choice import Showing
from perishgui.cli.fit_options import (
    add_assumptions,
    add_calendar_options,
    assumptions_of,
    calendar_of,
    project_for,
)
from perishgui.cli.history_source import add_history_source, read_history_source
from perishgui.cli.output import (
    add_output_options,
    checked_suffix,
    exit_status,
    save_as,
    write_table,
)
from perishgui.cli.set_option import say_what_was_assumed, say_what_was_not_set
from perishgui.cli.terminal import progress_bar, say
from perishgui.demand.assumptions import Assumptions
from perishgui.demand.fit import GroupFit, fit_groups
from perishgui.errors import InputError
from perishgui.files.project.project_file import SUFFIX
from perishgui.files.project.sharing import read_version
from perishgui.files.reports.csv_export import Table
from perishgui.files.reports.fit_table import fit_table
from perishgui.project import Project
from perishgui.refresh.from_fits import refresh_from_fits, with_categories
from perishgui.refresh.preview import change_counts, change_rows

_WARNINGS_LISTED = 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_history_source(parser)
    add_assumptions(parser)
    add_calendar_options(parser)
    parser.add_argument(
        "--into", metavar="PROJECT", type=Path,
        help=f"update this project's products, or with -o FILE{SUFFIX} those of a copy",
    )  # fmt: skip
    parser.add_argument("--dry-run", action="store_true", help="with --into: only list the changes")
    add_output_options(parser, SUFFIX)


def run(options: argparse.Namespace) -> int:
    to_project = checked_suffix(options) == SUFFIX
    if options.dry_run and not options.into:
        raise InputError("--dry-run previews --into PROJECT, which was not given.")
    assumptions = assumptions_of(options)
    options.opened = read_version(options.into) if options.into else None
    project = options.opened.project if options.opened else None
    calendar = calendar_of(options, project)
    table = read_history_source(options, needs_period=to_project or project is not None)
    if project is not None or to_project:
        project = project_for(table, project, options, "A project")
    with progress_bar() as progress:
        groups = with_categories(table.groups, project.entries if project else ())
        fits = fit_groups(groups, assumptions, progress, table.warnings, calendar)
    if project is not None:
        _say_doubts(fits, table.warnings)
        return _refresh(project, fits, assumptions, options, to_project)
    if options.set:
        say(f"--set had no effect: it applies to the scenarios of a project (-o FILE{SUFFIX}).")
    write_table(fit_table(fits, table.notes), options)
    return exit_status((fit.name, fit.error) for fit in fits)


def _say_doubts(fits: list[GroupFit], said: list[str]) -> None:
    own = ((fit.name, [w for w in fit.warnings if w not in said]) for fit in fits if not fit.error)
    doubtful = [(name, warnings) for name, warnings in own if warnings]
    for name, warnings in doubtful[:_WARNINGS_LISTED]:
        say(f"{name}: {' '.join(warnings)}")
    if len(doubtful) > _WARNINGS_LISTED:
        say("More products have doubts. Each plan's notes give its own.")


def _refresh(
    project: Project,
    fits: list[GroupFit],
    assumptions: Assumptions,
    options: argparse.Namespace,
    to_project: bool,
) -> int:
    given = dict(options.set)
    with progress_bar() as progress:
        refresh = refresh_from_fits(project.entries, fits, assumptions, given, progress)
    project, touched = refresh.applied(project, Showing.BY_INPUTS)
    say_what_was_assumed(refresh.new)
    say_what_was_not_set(given, [entry.scenario for entry in touched])
    path = options.output if to_project else options.into
    if options.into:
        listing = argparse.Namespace(**vars(options) | {"output": None}) if to_project else options
        write_table(Table(("product", "change", "details"), change_rows(refresh)), listing)
        say(change_counts(refresh))
    if options.dry_run:
        say("Nothing was saved.")
    elif touched or to_project:
        save_as(project, path, options.into, options.opened)
        if options.into and touched:
            say(f'Plan them again with: perishgui plan "{path}" -o "{path}"')
    failures = ((", ".join(filter(None, identity)), why) for identity, why in refresh.refused)
    return exit_status(failures)
