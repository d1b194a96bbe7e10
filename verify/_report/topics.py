"""Results arranged for a reader: the forms of one formula together, and formulas by paper."""

from collections import Counter
from dataclasses import dataclass

from verify._results.records import CheckResult, Results, Source, StudyResult, Verdict


@dataclass(frozen=True)
class Topic:
    id: str
    forms: list[CheckResult]

    @property
    def title(self) -> str:
        return self.forms[0].title

    @property
    def paper(self) -> str:
        return self.id.partition(".")[0]

    @property
    def slip(self) -> CheckResult | None:
        """The printed form, if it is not to be used."""
        unusable = (Verdict.REFUTED, Verdict.UNREADABLE)
        return next((c for c in self.forms if c.form == "printed" and c.verdict in unusable), None)

    @property
    def remedy(self) -> CheckResult | None:
        return next((check for check in self.forms if check.form == "corrected"), None)


@dataclass(frozen=True)
class Chapter:
    key: str
    source: Source | None
    topics: list[Topic]
    studies: list[StudyResult]

    @property
    def slips(self) -> list[Topic]:
        return [topic for topic in self.topics if topic.slip]

    def count(self, verdict: Verdict) -> int:
        return sum(check.verdict == verdict for topic in self.topics for check in topic.forms)


def chapters(results: Results) -> list[Chapter]:
    ids = dict.fromkeys(check.id for check in results.checks)
    topics = [Topic(id_, [check for check in results.checks if check.id == id_]) for id_ in ids]
    sources = {paper.key: paper for paper in results.papers}
    return [
        Chapter(
            key,
            sources.get(key),
            [topic for topic in topics if topic.paper == key],
            [study for study in results.studies if study.id.startswith(f"{key}.")],
        )
        for key in dict.fromkeys([*sources, *(topic.paper for topic in topics)])
    ]


def counts(results: Results) -> list[tuple[Verdict, int]]:
    found = Counter(check.verdict for check in results.checks)
    return [(verdict, found[verdict]) for verdict in Verdict if found[verdict]]


def surprises(results: Results) -> list[CheckResult]:
    return [check for check in results.checks if check.expected not in (None, check.verdict)]
