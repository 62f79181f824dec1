import unittest

import cellsim
from examples import charge_ahead, external_provider

from .test_package import column, needs_gymnasium


class ExamplesTest(unittest.TestCase):
    def test_charging_ahead_beats_every_built_in_rule(self) -> None:
        shortfall_kwh = charge_ahead.main()
        self.assertLess(shortfall_kwh.pop("charge-ahead"), min(shortfall_kwh.values()) / 2)

    def test_the_external_battery_gives_the_results_of_a_built_in_one(self) -> None:
        battery = {"capacity_kwh": 20, "power_kw": 8, "schedule": {"power": "load", "scale": 0}}
        built_in = cellsim.run(external_provider.SCENARIO, external_provider.with_neighbour({"battery": battery}))
        rows = external_provider.main()
        for name in ("offer_up_kw", "offer_down_kw", "delivered_kw", "actual_kw", "rebound_kw", "owed_kwh"):
            for expected, row in zip(column(built_in.steps, name), rows, strict=True):
                self.assertAlmostEqual(float(str(expected)), row[name], places=8, msg=name)

    @needs_gymnasium
    def test_the_learner_beats_its_untrained_self_and_the_built_in_rule_in_every_seed(self) -> None:
        from examples import learner

        rewards_eur = learner.main()
        for untrained, rule, learnt in zip(*(rewards_eur[name] for name in ("untrained", "built-in", "learnt")), strict=True):
            self.assertAlmostEqual(-2 * 2 * 15, untrained)  # Two requests of two hours and 15 kW, missed at 1 EUR a kWh.
            self.assertGreater(learnt, max(untrained, rule))
