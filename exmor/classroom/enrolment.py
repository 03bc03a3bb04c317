"""Joins those who handed in with those on the roster."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from exmor.classroom.matching import look_alikes, may_be_one, pair_by_keys, pair_by_names, words
from exmor.classroom.roster import MOODLE, Person, Roster
from exmor.classroom.students import Student
from exmor.text.diagnostics import listing

_FEWEST_TO_TELL = 3  # students, from whom a whole list can be judged


class Enrolment(NamedTuple):
    """Everybody, with their rows of the roster by their keys, and what the teacher should know."""

    students: Sequence[Student]
    people: Mapping[str, Person]
    warnings: Sequence[str]


def enrol(students: Sequence[Student], roster: Roster) -> Enrolment:
    people, clashes = _match(students, roster)
    taken = set(people.values())
    absent = [person for person in roster.people if person not in taken]
    strangers = {each.key: each.name for each in students if each.key not in people}
    alike = look_alikes(strangers, {person: person.name for person in absent})
    warnings = [
        f"{_clash(each, clashes[each.key])} These points are not filled in. "
        "Check that the list is of this class and assignment."
        if each.key in clashes
        else _unmatched(each, alike[each.key], roster)
        for each in students
        if each.key in alike
    ]
    everybody = [_completed(each, people.get(each.key)) for each in students]
    seen = Counter[str]()
    for person in absent:
        key = f"roster:{person.id or ' '.join(words(person.name))}"
        seen[key] += 1
        key += f":{seen[key]}" if seen[key] > 1 else ""
        people[key] = person
        everybody.append(Student(key, person.name, person.id))
        if person.has_submitted:
            warnings.append(
                f"Moodle says that {person.name} has handed in, but no file of theirs was found. "
                "Download the submissions again."
            )
    return Enrolment(_told_apart(everybody), people, warnings)


def misfit(students: Sequence[Student], roster: Roster) -> tuple[str, str] | None:
    """Why the roster is not these students', and what to try. None if it may be theirs.

    One other name among many that fit may be a change of name. Two are not, and then a number
    that fits is chance.
    """
    people, clashes = _match(students, roster)
    fewest = min(len(students), len(roster.people))
    if len(clashes) > 1 or (clashes and len(people) < _FEWEST_TO_TELL):
        first = next(each for each in students if each.key in clashes)
        sign = _clash(first, clashes[first.key])
    elif fewest >= _FEWEST_TO_TELL and 5 * len(people) < fewest:
        sign = f"It has {len(people) or 'none'} of the {len(students)} who handed in."
    else:
        return None
    problem = f"The class list belongs to another class or assignment, so it is not used. {sign}"
    return problem, "Choose the list that goes with these hand-ins."


def _clash(student: Student, person: Person) -> str:
    return f"Number {person.id} is {person.name} on the list, but {student.name} in the hand-ins."


def _has_its_id(student: Student, roster: Roster) -> bool:
    return bool(roster.platform and student.platform == roster.platform and student.id.isdigit())


def _match(
    students: Sequence[Student], roster: Roster
) -> tuple[dict[str, Person], dict[str, Person]]:
    """By student's key: their rows, and the rows with their number but another person's name."""
    numbered = {each.key: [each.id] for each in students if _has_its_id(each, roster)}
    pairs = pair_by_keys(numbered, {person: [person.id] for person in roster.people})
    # Blind marking calls everybody the same, in any language.
    names = {each.platform_name or each.name for each in students}
    is_blind = len(names) == 1 < len(students)
    clashes = {
        each.key: pairs.pop(each.key)
        for each in students
        if each.key in pairs and not is_blind and not _may_be(each, pairs[each.key], roster)
    }
    taken = set(pairs.values())
    by_name = pair_by_names(
        {each.key: each.name for each in students if each.key not in numbered},
        {person: person.name for person in roster.people if person not in taken},
    )
    return pairs | by_name, clashes


def _may_be(student: Student, person: Person, roster: Roster) -> bool:
    """Canvas's number stays with a person. Moodle's is given anew in each assignment."""
    is_hidden = person.id in words(student.name) + words(person.name) and "(" not in student.name
    is_lasting = roster.platform != MOODLE
    return is_hidden or may_be_one(student.name, person.name, allows_new_name=is_lasting)


def _unmatched(student: Student, alike: Sequence[Person], roster: Roster) -> str:
    if _has_its_id(student, roster):
        problem = f"{student.name} (number {student.id}) is not on the roster."
        if alike and roster.platform == MOODLE:
            return f"{problem} Check that the worksheet is of this very assignment."
        return f"{problem} Download the roster again, or enter their points by hand."
    if not alike:
        return f"{student.name} is not on the roster. Add them, or enter their points by hand."
    names = listing(f"{person.name} (row {person.line + 1})" for person in alike)
    return (
        f"{student.name} may be {names} of the roster, and was not matched. "
        "Give the file or folder the roster's name, or enter their points by hand."
    )


def _completed(student: Student, person: Person | None) -> Student:
    if person is None:
        return student

    def fullness(name: str) -> tuple[bool, ...]:
        is_a_name = not any(word.isdigit() for word in words(name))
        return is_a_name, " " in name, not name.isascii(), name not in (name.lower(), name.upper())

    return replace(
        student,
        name=max(student.name, person.name, key=fullness),
        id=student.id or person.id,
        is_late=student.is_late or person.is_late,
    )


def _told_apart(students: Sequence[Student]) -> list[Student]:
    """Namesakes get their id or a number added."""
    counts, seen, named = Counter(each.name for each in students), Counter[str](), []
    for student in students:
        name = student.name
        if counts[name] > 1 and student.id:
            name = f"{name} ({student.id})"
        seen[name] += 1
        while seen[name] > 1 or (name != student.name and name in counts):
            name = f"{name} ({seen[name]})"
            seen[name] += 1
        named.append(replace(student, name=name))
    return named
