"""Type inspection, across coils: clauses 7.2.2 and 7.3.2 of GB/T 17615 and GB/T 2902."""

from dataclasses import dataclass

from tccheck.inspection.subject import Batch, Note, Subject
from tcmath import decision

_LEAST_COILS = 3


@dataclass(frozen=True)
class TypeResult:
    kind: str  # N or B
    verdict: str
    reasons: list[Note]


def assess(batch: Batch) -> list[TypeResult]:
    """One result for each type of wire among the judged coils."""
    coils = batch.subjects
    kinds = dict.fromkeys(each.facts["kind"][0] for each in coils)
    return [
        _one_type(kind, [each for each in coils if each.facts["kind"][0] == kind], batch.is_damaged)
        for kind in kinds
    ]


def _one_type(kind: str, coils: list[Subject], damaged: bool) -> TypeResult:
    first = [each for each in coils if not each.facts.get("retest")]
    retest = [each for each in coils if each.facts.get("retest")]
    if failed := _names(retest, "FAIL"):
        return TypeResult(kind, "FAIL", [Note("retest_failed", {"coils": failed})])
    # BP and BN have no EMF limits, so type B needs its pairs as well as its legs.
    parts = [kind + "P", kind + "N"] + (["B"] if kind == "B" else [])
    wanted = dict.fromkeys(parts, _LEAST_COILS)
    sample, reasons = coils, []
    if failed := _names(first, "FAIL"):
        wanted = {part: 2 * max(_LEAST_COILS, _count(first, part)) for part in parts}
        sample, reasons = retest, [Note("retest_called_for", {"coils": failed})]
    verdicts = [each.result["verdict"] for each in sample]
    if damaged:
        verdicts.append("INCOMPLETE")
        reasons.append(Note("maybe_lost"))
    for part, least in wanted.items():
        if _count(sample, part) < least:
            verdicts.append("INCOMPLETE")
            fields = {"kind": part, "count": _count(sample, part), "least": least}
            reasons.append(Note("too_few_retested" if failed else "too_few_coils", fields))
    for verdict in ("INCOMPLETE", "UNDECIDED"):
        if names := _names(sample, verdict):
            reasons.append(Note(f"coils_{verdict.lower()}", {"coils": names}))
    return TypeResult(kind, decision.worst(verdicts), reasons)


def _count(coils: list[Subject], part: str) -> int:
    # A matched pair is a coil of each leg.
    return len({each.name for each in coils if each.facts["kind"] in (part, part[0])})


def _names(coils: list[Subject], verdict: str) -> str:
    return ", ".join(each.name for each in coils if each.result["verdict"] == verdict)
