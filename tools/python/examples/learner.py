"""Learns a policy by the cross-entropy method, and tests it beside simple rules on weather that it has not seen."""

import random
from collections.abc import Sequence
from datetime import datetime
from pathlib import Path
from statistics import fmean, pstdev
from typing import Any

from cellsim.gym import BalancingEnv
from cellsim.simulation import State

SCENARIO = Path(__file__).with_name("evenings.yaml")
TEST_SEEDS = range(101, 111)
ROUNDS, CANDIDATES, ELITE = 12, 24, 6
LEAST_SPREAD = 0.03  # Keeps the search from settling early.
UNTRAINED = [0.0] * 4
CHARGING_HOUR = 17


class BuiltInRule(BalancingEnv):
    """Ignores the action. A step without set points is left to the scenario's strategy, and earns the same kind of reward."""

    def command(self, action: Any, state: State) -> dict[str, object]:
        return {}


class Timer(BuiltInRule):
    """The built-in rule, after charging at full power in the hour before the requests."""

    def command(self, action: Any, state: State) -> dict[str, object]:
        if datetime.fromisoformat(state["time"]).hour != CHARGING_HOUR:
            return {}
        return {"set_points_kw": dict(zip(self.simulation.households, state["household"]["offer_down_kw"], strict=True))}


def act(weights: Sequence[float], observation: Any) -> list[float]:
    """One share for all homes: in proportion to what is missing of a request, and between requests by the time of day."""
    sine, cosine, request_kw, _ = observation[:4].tolist()
    stored_kwh, up_kw, down_kw, rebound_kw = observation[4:].reshape(4, -1)
    if request_kw:
        missing_kw = request_kw - float(rebound_kw.sum())
        offer_kw = abs(float((up_kw if missing_kw > 0 else down_kw).sum()))
        share = weights[0] * missing_kw / offer_kw if offer_kw else 0
    else:
        share = min(0, weights[1] + weights[2] * sine + weights[3] * cosine)
    return [max(-1, min(1, share))] * len(stored_kwh)


def episode_eur(environment: BalancingEnv, weights: Sequence[float], seed: int) -> float:
    observation, _ = environment.reset(seed=seed)
    total_eur, truncated = 0.0, False
    while not truncated:
        observation, reward, _, truncated, _ = environment.step(act(weights, observation))
        total_eur += reward
    return total_eur


def learn(environment: BalancingEnv, draws: random.Random) -> list[float]:
    """Each round draws candidates around the weights, tries all on one new seed, and moves to the mean of the best."""
    weights, spreads = UNTRAINED, [0.7] * len(UNTRAINED)
    for seed in range(1, ROUNDS + 1):
        candidates = [list(map(draws.gauss, weights, spreads)) for _ in range(CANDIDATES)]
        best = sorted(candidates, key=lambda candidate: -episode_eur(environment, candidate, seed))[:ELITE]
        weights = [fmean(values) for values in zip(*best)]
        spreads = [pstdev(values) + LEAST_SPREAD for values in zip(*best)]
    return weights


def main() -> dict[str, list[float]]:
    """Prints each controller's mean reward, and returns its reward for each test seed."""
    with BalancingEnv(SCENARIO) as environment, BuiltInRule(SCENARIO) as rule, Timer(SCENARIO) as timer:
        weights = learn(environment, random.Random(1))
        controllers = {
            "untrained": (environment, UNTRAINED),
            "built-in": (rule, UNTRAINED),
            "timer": (timer, UNTRAINED),
            "learnt": (environment, weights),
        }
        rewards_eur = {name: [episode_eur(*each, seed) for seed in TEST_SEEDS] for name, each in controllers.items()}
    print("weights:", ", ".join(f"{weight:.2f}" for weight in weights))
    for name, each_eur in rewards_eur.items():
        print(f"{name}: {fmean(each_eur):.1f} EUR an episode, from {min(each_eur):.1f} to {max(each_eur):.1f}")
    return rewards_eur


if __name__ == "__main__":
    main()
