"""What `exmor compare` prints: the students that were found, and the ranking."""

from exmor.classroom.feedback import points_text, seconds
from exmor.classroom.ranking import Entry
from exmor.classroom.results import Results, common_folder, notes_on
from exmor.classroom.students import Collection
from exmor.cli import output
from exmor.course.trials import Exam
from exmor.course.wording import describe_trial
from exmor.text.diagnostics import counted, printable


def print_collection(collection: Collection) -> None:
    """Each student with their files, and the folder levels that there are to choose from."""
    files = [*(each for one in collection.students for each in one.files), *collection.other_files]
    folder = common_folder([each.file for each in files])
    for student in collection.students:
        print(printable(" ".join([f"{student.name}:", *notes_on(student)])))
        output.print_columns((each.file.removeprefix(folder), each.use) for each in student.files)
    if collection.other_files:
        print("Nobody's files:")
        others = collection.other_files
        output.print_columns((each.file.removeprefix(folder), each.use) for each in others)
    if len(collection.levels) > 1:
        print("\nIf these are not the students, choose their folders with --folder-level:")
        levels = enumerate(collection.levels, start=1)
        output.print_columns((number, ", ".join(names)) for number, names in levels)


def print_results(results: Results) -> None:
    ranking, exam = results.ranking, results.ranking.exam
    count, most = len(exam.trials), points_text(results.book.most_points)
    print(f"{printable(exam.exercise.name)}: {counted(count, 'trial')}, seed {exam.seed}\n")
    figures = ["solved", "time (s)", "spread", "rules", "size", "bumps"]
    header = ["rank", "name", f"points of {most}", *figures, ""]
    output.print_columns([header, *([*row.cells(count), row.verdict] for row in results.rows)])
    if ranking.least_time is not None:
        print(f"\nNobody who solves all can average less than {seconds(ranking.least_time)} s.")
    if len(results.rows) == 1 and ranking.entries:  # a student's own check
        _print_trials(ranking.entries[0], exam)


def _print_trials(entry: Entry, exam: Exam) -> None:
    print()
    output.print_diagnostics(entry.mark.diagnostics)
    output.print_columns(
        (f"trial {trial.number}", describe_trial(trial), f"{seconds(each.time)} s", each.problem)
        for trial, each in zip(exam.trials, entry.mark.results, strict=False)
    )
