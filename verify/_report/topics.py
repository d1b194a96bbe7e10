"""Results arranged for a reader: the forms of one formula together, and formulas by paper."""

import re
from collections import Counter
from dataclasses import dataclass

from verify._results.records import CheckResult, Finding, Results, Source, StudyResult, Verdict

STANDINGS = (
    "confirmed",
    "approximate",
    "refuted under one reading only",
    "refuted: in the errata",
    "unreadable in our text",
    "untestable",
)


@dataclass(frozen=True)
class Topic:
    id: str
    forms: list[CheckResult]
    finding: Finding | None

    @property
    def first(self) -> CheckResult:
        return self.forms[0]

    @property
    def title(self) -> str:
        return self.first.title

    @property
    def paper(self) -> str:
        return self.id.partition(".")[0]

    @property
    def is_erratum(self) -> bool:
        refuted = self.first.verdict == Verdict.REFUTED
        return refuted and self.finding is not None and self.finding.is_erratum

    @property
    def standing(self) -> str:
        if self.first.verdict == Verdict.REFUTED and self.finding:
            return STANDINGS[2 + self.is_erratum]
        return STANDINGS[4] if self.first.verdict == Verdict.UNREADABLE else self.first.verdict

    @property
    def remedy(self) -> CheckResult | None:
        return next((check for check in self.forms if check.form == "corrected"), None)

    def other_than(self, check: CheckResult) -> str:
        """The LaTeX against which this form's differences are marked."""
        if not (self.is_erratum and self.remedy) or check.form == "derived":
            return ""
        return (self.first if check is self.remedy else self.remedy).latex


@dataclass(frozen=True)
class Cause:
    """A finding, with those of its checks that ran. The first leads."""

    finding: Finding
    topics: list[Topic]

    @property
    def lead(self) -> Topic:
        return self.topics[0]

    @property
    def forms(self) -> list[CheckResult]:
        return [check for check in self.lead.forms if check.form != "derived"]

    @property
    def where(self) -> list[str]:
        return list(dict.fromkeys(latex for check in self.forms for latex in check.where))

    @property
    def symbols(self) -> dict[str, str]:
        return {latex: meaning for check in self.forms for latex, meaning in check.symbols.items()}


@dataclass(frozen=True)
class Chapter:
    key: str
    source: Source | None
    topics: list[Topic]
    studies: list[StudyResult]

    @property
    def errata(self) -> list[Cause]:
        return self._causes([topic for topic in self.topics if topic.is_erratum])

    @property
    def apart(self) -> list[Cause]:
        return self._causes([t for t in self.topics if t.finding and not t.finding.is_erratum])

    @property
    def standings(self) -> Counter[str]:
        return Counter(topic.standing for topic in self.topics if topic.first.form == "printed")

    def numbers_of(self, topic: Topic) -> str:
        coverage = self.source.coverage if self.source else []
        items = [entry.item for entry in coverage if topic.id in entry.checks]
        return numbers_in(" ".join([topic.title, *items]))

    @staticmethod
    def _causes(topics: list[Topic]) -> list[Cause]:
        findings = {topic.finding.id: topic.finding for topic in topics if topic.finding}
        return [
            Cause(finding, [t for id_ in finding.checks for t in topics if t.id == id_])
            for finding in findings.values()
        ]


def numbers_in(text: str) -> str:
    """Of equations and sections, for the search: "(3)-(5), §2.2" holds "3 4 5 2.2"."""
    spans = re.findall(r"\((\d+)\)(?:-\((\d+)\))?", text)
    numbers = [str(n) for first, last in spans for n in range(int(first), int(last or first) + 1)]
    return " ".join(dict.fromkeys(numbers + re.findall(r"§([\d.]*\d)", text)))


def chapters(results: Results) -> list[Chapter]:
    findings = {id_: finding for finding in results.findings for id_ in finding.checks}
    topics = [
        Topic(id_, [check for check in results.checks if check.id == id_], findings.get(id_))
        for id_ in dict.fromkeys(check.id for check in results.checks)
    ]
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
