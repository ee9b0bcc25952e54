"""What a trials folder was made from, and whether a new run may go on with it."""

import hashlib
import json
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from typing import Any

from ..formats.documents import FORMAT
from ..formats.problem_documents import RULES, connector_fields, rule_fields
from ..model import InputError, Problem

_Described = dict[str, dict[str, Any]]
# These are stored as digests, which say nothing when shown.
_DIGESTS = ("connectors", "precedence", "changeovers", "costs", "source", "modes", *RULES)


@dataclass(frozen=True)
class Manifest:
    """The master seed, and a description of each problem and algorithm by its name.

    ``trials`` is how many of each the last run asked for. The first release did not note that.
    """

    seed: int
    problems: _Described
    algorithms: _Described
    trials: int | None = None

    @classmethod
    def of(
        cls, seed: int, problems: Mapping[str, Problem], algorithms: _Described, trials: int
    ) -> "Manifest":
        """The manifest of a new run."""
        described = {name: _described(each) for name, each in problems.items()}
        return cls(seed, described, algorithms, trials)

    @classmethod
    def from_document(cls, document: dict[str, Any], source: str) -> "Manifest":
        """The reverse of `document`."""
        seed, *groups = (document.get(name) for name in ("seed", "problems", "algorithms"))
        if not isinstance(seed, int) or not all(
            isinstance(group, dict) and all(isinstance(each, dict) for each in group.values())
            for group in groups
        ):
            raise InputError(f"{source} is damaged: it lacks the seed, problems or algorithms")
        trials = document.get("trials")
        if trials is not None and not (isinstance(trials, int) and trials > 0):
            raise InputError(f"{source} is damaged: its number of trials is {trials!r}")
        return cls(seed, document["problems"], document["algorithms"], trials)

    def document(self) -> dict[str, Any]:
        """Ready for JSON."""
        return {"format": FORMAT, **asdict(self)}

    def require_continues(self, stored: "Manifest", folder: str) -> None:
        """Refuse any difference from the stored one, but for further problems and algorithms."""
        differences = [
            *[f"the seed was {stored.seed}, and is now {self.seed}"] * (stored.seed != self.seed),
            *_differences("problem", stored.problems, self.problems),
            *_differences("algorithm", stored.algorithms, self.algorithms),
        ]
        if differences:
            heading = f"{folder} was made from other data or settings; choose another folder:"
            raise InputError("\n  ".join([heading, *differences]))


def _differences(kind: str, stored: _Described, asked: _Described) -> Iterator[str]:
    for name, old in stored.items():
        if name not in asked:
            yield f"it has the {kind} {name}, which is not asked for now; list it again"
            continue
        for part in {**old, **asked[name]}:
            was, now = old.get(part), asked[name].get(part)
            if was != now:
                change = f"{part} was {_shown(was)}, and is now {_shown(now)}"
                yield f"{kind} {name}: {f'other {part}' if part in _DIGESTS else change}"


def _shown(value: Any) -> Any:
    return "unset" if value is None else value


def _described(problem: Problem) -> dict[str, Any]:
    """Whatever bears on the search. Names and other carried columns do not."""
    rows = [[each.id, {**each.attributes, **each.candidates}] for each in problem.connectors]
    described = {"connectors": digest(rows), "precedence": digest(problem.precedence)}
    if (matrix := problem.encoding.costs.matrix) is not None:
        content = matrix.astype("<f8", copy=False).tobytes()
        return described | {"costs": hashlib.sha256(content).hexdigest()[:16]}
    changeovers = {name: sorted(listed.items()) for name, listed in problem.changeovers.items()}
    # Only the rules that it has are listed, so a plain product is described as it always was.
    described |= {name: digest(rule) for name, rule in rule_fields(problem).items()}
    if problem.encoding.rules.modes:
        described["modes"] = digest([connector_fields(c).get("modes") for c in problem.connectors])
    return described | {"weights": problem.weights, "changeovers": digest(changeovers)}


def digest(value: Any) -> str:
    """A short fingerprint of anything that JSON can hold."""
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:16]
