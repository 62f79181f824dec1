"""Expected values are worked out by hand from small.yaml."""

import importlib.util
import os
import tempfile
import unittest
from pathlib import Path
from typing import Any
from unittest import mock

import cellsim
from cellsim.tables import read_rows

SMALL = Path(__file__).with_name("small.yaml")
needs_gymnasium = unittest.skipUnless(importlib.util.find_spec("gymnasium"), "gymnasium is not installed")


def column(table: Any, name: str) -> list[object]:
    return [row[name] for row in table] if isinstance(table, list) else list(table[name])


class RunsTest(unittest.TestCase):
    def test_run_gives_tables_with_and_without_pandas(self) -> None:
        with tempfile.TemporaryDirectory() as scratch:
            out = Path(scratch, "a $b; c")
            results = cellsim.run(SMALL, {"requests.scale": 0.5}, out=out)
            for steps, homes in ((results.steps, results.households),
                                 (read_rows(out / "steps.csv"), read_rows(out / "households.csv"))):
                self.assertEqual([1.5, 1.5, 1.5, 0.5], column(steps, "delivered_kw"))
                self.assertEqual(["007"], column(homes, "household"))
        self.assertEqual(0.75, results.summary["coverage"])

    def test_sweep_gives_a_row_per_value(self) -> None:
        table = cellsim.sweep(SMALL, {"districts.0.households.0.battery.capacity_kwh": [6, 12, 24]})
        self.assertEqual([9, 6, 0], column(table, "shortfall_kwh"))

    def test_bad_input_raises_the_message_of_the_program(self) -> None:
        with self.assertRaisesRegex(cellsim.CellSimError, "scael"):
            cellsim.run(SMALL, {"requests.scael": 2})
        with self.assertRaisesRegex(cellsim.CellSimError, "scael"):
            cellsim.Simulation(SMALL, {"requests.scael": 2})

    def test_the_warnings_of_the_program_are_passed_on(self) -> None:
        market = {"bids": {"up_kw": 1, "down_kw": 1}, "activation": {"series": "ask", "full_kw": 6}, "penalty_eur_per_mw_h": -1}
        with self.assertWarnsRegex(UserWarning, "penalty"):
            cellsim.run(SMALL, {"requests": None, "market": market})

    def test_a_reset_warns_of_an_event_outside_its_period(self) -> None:
        late = {"events": [{"start": "2099-01-01T18:00", "duration": "1h", "power_kw": 1}]}
        with cellsim.Simulation(SMALL) as simulation, self.assertWarnsRegex(UserWarning, "outside the run"):
            simulation.reset(overrides={"requests": late})

    def test_a_missing_program_says_what_to_do(self) -> None:
        with mock.patch.dict(os.environ, CELLSIM="no-such-program"), self.assertRaisesRegex(cellsim.CellSimError, "CELLSIM"):
            cellsim.run(SMALL)


class SimulationTest(unittest.TestCase):
    def test_it_goes_on_after_an_error_and_returns_to_a_saved_state(self) -> None:
        with cellsim.Simulation(SMALL) as simulation:
            self.assertEqual([4, 2.5], simulation.reset(observe={"household": ["stored_kwh"]})["offer"]["up_kw"])
            saved = simulation.save()
            with self.assertRaisesRegex(cellsim.CellSimError, "no household"):
                simulation.step(set_points_kw={"008": 1})
            self.assertEqual([7], simulation.step(set_points_kw={"007": -2})["household"]["stored_kwh"])
            self.assertEqual([5], simulation.return_to(saved)["household"]["stored_kwh"])
            self.assertEqual([3, 2, 0, 0], [simulation.step()["result"]["delivered_kw"] for _ in range(4)])
            self.assertEqual(7, simulation.finish()["summary"]["shortfall_kwh"])
            simulation.reset(end="2019-01-01T02:00+01:00")
            self.assertEqual(2, simulation.steps)
        with self.assertRaisesRegex(cellsim.CellSimError, "closed"):
            simulation.step()

    def test_an_external_household_without_a_model_is_named(self) -> None:
        overrides = {"districts.0.households": [{"name": "mine", "external": {"power_kw": 1}}]}
        with cellsim.Simulation(SMALL, overrides) as simulation, self.assertRaisesRegex(cellsim.CellSimError, "north/mine"):
            simulation.reset()


@needs_gymnasium
class EnvironmentTest(unittest.TestCase):
    def test_it_passes_the_check_of_gymnasium(self) -> None:
        from gymnasium.utils.env_checker import check_env
        from cellsim.gym import BalancingEnv

        with BalancingEnv(SMALL.parent.parent / "examples" / "batteries.yaml") as environment:
            check_env(environment, skip_render_check=True)
            self.assertEqual((17,), environment.action_space.shape)

    def test_observation_and_reward_are_as_stated(self) -> None:
        from cellsim.gym import BalancingEnv

        with BalancingEnv(SMALL) as environment:
            observation, _ = environment.reset(seed=1)
            self.assertEqual([0, 1, 3, 0.3, 5, 4, -4, 0], [round(float(value), 6) for value in observation])
            # Half of 4 kW misses the request by 1 kWh, and 2 kWh are fed in at 0.10 EUR.
            self.assertAlmostEqual(-0.8, environment.step([0.5])[1])
            self.assertEqual([False, False, True], [environment.step([0])[3] for _ in range(3)])
