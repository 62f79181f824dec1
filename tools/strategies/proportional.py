"""The strategy `proportional` as a program: every provider gives the same share of its one-step offer.

    cellsim run scenario.yaml --strategy-program mine="python3 proportional.py"

Change `split` to make it your own. docs/strategies.md describes the messages. Standard output carries the answers, so
print anything else to standard error, which --verbose shows.
"""

import json
import sys
from typing import Any

PROTOCOL = 1

# All that `split` reads of the offers. The less it is, the faster the run.
NEEDS = ["one_step_kw"]


def split(question: dict[str, Any]) -> list[float]:
    """One set point in kW per offer, positive for up."""
    dispatch_kw: float = question["dispatch_kw"]
    offers_kw: list[float] = question["columns"]["one_step_kw"]

    # Not sum(): from Python 3.12 on it rounds differently, and this should match the built-in strategy to the bit.
    total_kw = 0.0
    for offer_kw in offers_kw:
        total_kw += offer_kw

    share = min(1.0, dispatch_kw / total_kw)
    return [share * offer_kw for offer_kw in offers_kw]


def main() -> None:
    for line in sys.stdin:
        question = json.loads(line)
        if question["type"] == "hello":
            answer: dict[str, Any] = {"protocol": PROTOCOL, "needs": NEEDS}
        else:
            answer = {"id": question["id"], "set_points_kw": split(question)}
        print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    main()
