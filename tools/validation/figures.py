"""Prints the results of run.sh as the Markdown tables of the docs. A part that was not run is left out.

Usage: figures.py OUT
"""

import csv
import io
import json
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, cast

Row = dict[str, str]

OUT = Path(sys.argv[1])

# Maitanova 2024b, Tables 4 to 7. Each list has the six homes, and for coverage then all six together.
PAPER_RESERVES = {
    "Largest PV power": ("pv_peak_kw", 1, [7.3, 13.7, 11.7, 9.8, 11.6, 10.6]),
    "Reserve": ("power_kw", 2, [0.8, 1.9, 1.4, 1.3, 1.2, 1.2]),
    "Net power boundary": ("net_power_kw", 2, [8.2, 7.1, 7.6, 7.7, 7.8, 7.8]),
}
PAPER_BATTERY_COVERAGE = {
    ("None", "reserves-none"): {
        "total": [63.9, 57.4, 53.7, 66.6, 59.2, 44.7, 72.3],
        "up": [69.8, 54.4, 59.5, 81.0, 57.8, 25.5, 75.9],
        "down": [57.1, 60.8, 47.1, 50.0, 60.8, 66.8, 68.2],
    },
    ("Strict", "reserves-strict"): {
        "total": [39.4, 26.4, 27.1, 39.7, 31.6, 12.1, 41.2],
        "up": [36.0, 21.7, 24.4, 38.0, 25.8, 3.5, 37.3],
        "down": [43.4, 31.9, 30.3, 41.6, 38.4, 22.0, 45.8],
    },
    ("Default", "reserves-default"): dict.fromkeys(["total", "up", "down"], ["–"] * 7),
}
PAPER_HEAT_PUMP_COVERAGE = {
    ("0 K", "deviation-0K"): {
        "total": [33.7, 42.0, 39.4, 30.5, 35.6, 28.2, 42.5],
        "up": [6.5, 8.5, 7.4, 4.3, 7.5, 5.3, 9.8],
        "down": [65.2, 80.7, 76.3, 60.7, 68.0, 54.6, 80.2],
    },
    ("2 K", "deviation-2K"): {
        "total": [43.0, 69.0, 70.4, 42.6, 44.9, 39.1, 65.8],
        "up": [23.1, 48.6, 55.6, 25.9, 24.7, 25.4, 47.0],
        "down": [66.0, 92.6, 87.6, 61.9, 68.3, 54.8, 87.5],
    },
    ("5 K", "deviation-5K"): {
        "total": [43.2, 72.2, 72.1, 42.6, 45.0, 39.1, 67.5],
        "up": [23.2, 50.5, 56.9, 25.9, 24.7, 25.4, 48.1],
        "down": [66.2, 97.2, 89.7, 61.9, 68.4, 54.8, 90.0],
    },
}
PAPER_BALANCE = {
    ("Batteries", "batteries"): [55.0, 35.8, 46.8, 51.9, 47.7, 28.7],
    ("Heat pumps", "heat-pumps"): [19.9, 51.1, 53.0, 23.2, 23.9, 23.0],
}

# Mostafa et al., Table II: storage in kWh, cost in EUR, and heat not supplied in kWh.
PAPER_STORAGE = [(302, 14131, 183), (755, 14291, 134), (1139, 14495, 126), (2036, 15223, 125)]

HOMES = ["1", "2", "3", "4", "5", "6"]


def summary(result: str) -> Any:
    return json.loads((OUT / result / "summary.json").read_text(encoding="utf-8"))


def read_csv(result: str, name: str) -> list[Row]:
    with open(OUT / result / name, encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def print_table(title: str, header: list[str], rows: Iterable[list[str]]) -> None:
    print(f"\n### {title}\n")
    print("| " + " | ".join(header) + " |\n" + "|---" * len(header) + "|")
    for row in rows:
        print("| " + " | ".join(row) + " |")


def signed_percent(share: float) -> str:
    return f"{100 * share:+.1f} %".replace("-", "−")


def percents(rows: list[Row], column: str) -> list[str]:
    return [f"{100 * float(row[column]):.1f}" for row in rows]


def beside(paper: Iterable[object], ours: Iterable[str]) -> list[str]:
    return [f"{theirs} / {own}" for theirs, own in zip(paper, ours, strict=True)]


def coverage_rows(result: str, case: str) -> list[Row]:
    """The six homes and then all together, for one case of an assessment."""
    rows = read_csv(result, "coverage-cases.csv")
    return [row for row in rows if row["case"] == case and row["level"] in ("household", "all")]


def print_coverage(title: str, first_heading: str, result: str, paper: dict[tuple[str, str], Any]) -> None:
    print_table(title, [first_heading, "", *HOMES, "All"], [
        [label if direction == "total" else "", direction, *beside(values, percents(coverage_rows(result, case), direction))]
        for (label, case), directions in paper.items()
        for direction, values in directions.items()
    ])


def gains_from_deviation(result: str, direction: str) -> list[str]:
    before, after = (coverage_rows(result, case) for case in ("deviation-0K", "deviation-2K"))
    return [f"{100 * (float(new[direction]) - float(old[direction])):.1f}" for old, new in zip(before, after)]


def maitanova() -> None:
    def reserves(result: str, column: str, digits: int) -> list[str]:
        return [f"{float(row[column]):.{digits}f}" for row in read_csv(result, "reserves.csv")]

    def balances(result: str, column: str) -> list[str]:
        return percents([row for row in read_csv(result, "balance.csv") if row["level"] == "household"], column)

    print_table("Table 4: power reserves, kW", ["Home", *HOMES], [
        *([label, *beside(paper, reserves("batteries", column, digits))]
          for label, (column, digits, paper) in PAPER_RESERVES.items()),
        ["Our reserve with `ramps: daylight`", *reserves("batteries-daylight", "power_kw", 2)],
    ])
    print_coverage("Table 5: coverage by batteries, %", "Reserves", "batteries", PAPER_BATTERY_COVERAGE)
    print_coverage("Table 6: coverage by heat pumps, %", "Deviation", "heat-pumps", PAPER_HEAT_PUMP_COVERAGE)
    print_table("Points of coverage that 2 K adds", ["Schedule", "", *HOMES, "All"], [
        [label if direction == "up" else "", direction, *gains_from_deviation(result, direction)]
        for label, result in (("Least cost", "heat-pumps"), ("Thermostat", "heat-pumps-thermostat"))
        for direction in ("up", "down")
    ])
    print_table("Table 7: flexibility balance, %", ["", *HOMES], [
        [f"{label}, {days}", *beside(paper, balances(result, column))]
        for (label, result), paper in PAPER_BALANCE.items()
        for days, column in (("served days", "balance_served"), ("others as zero", "balance_all"))
    ])
    measured = read_csv("measured", "coverage.csv")[-1:]
    print_table("A measured battery, %", ["Total", "Up", "Down", "With gaps as not met", "Steps in gaps"], [
        [*(percents(measured, column)[0] for column in ("total", "up", "down", "total_with_gaps")), measured[0]["gap_steps"]],
    ])


def gluecker() -> None:
    own = [summary("design-four-days"), summary("design-auto-days")]
    papers_sizes = summary("design-papers-sizes")

    def size(key: str) -> list[str]:
        return [f"{each['sizes'][key]:.1f}" for each in own] + [""]

    def gain(key: str, duration_index: int) -> list[str]:
        return [signed_percent(each["flexibility"][duration_index]["unweighted"][key]) for each in [*own, papers_sizes]]

    def own_only(figure: Callable[[Any], str]) -> list[str]:
        return [figure(each) for each in own] + [""]

    print_table("Glücker: sizes and gains", ["", "Paper", "Four medoids", "Automatic days", "The paper's sizes"], [
        ["Representative days", "4", *(str(len(each["representative_days"])) for each in [*own, papers_sizes])],
        ["Battery, kWh", "4", *size("battery_kwh")],
        ["Heat pump, kW", "8.2", *size("heat_pump_kw")],
        ["PV, kWp", "12", *size("pv_kwp")],
        ["Heat storage, kWh", "10.8", *size("heat_storage_kwh")],
        ["Gain from heat storage, 15 min", "+13.1 % (duration not stated)", *gain("heat_storage_gain", 0)],
        ["Gain from heat storage, 60 min", "", *gain("heat_storage_gain", 1)],
        ["Gain with an air source, 60 min", "+9.0 %", *gain("air_source_gain", 1)],
        ["Error of the peak heat demand", "", *own_only(lambda each: signed_percent(each["series_errors"][1]["peak"]))],
        ["Heat unmet on all days, kWh", "", *own_only(lambda each: f"{each['full_period']['unmet_heat_kwh']:,.0f}")],
        ["Cost on all days, over that planned", "", *own_only(lambda each: signed_percent(each["full_period"]["cost_error"]))],
    ])

    def thresholds(result: str) -> list[str]:
        found = summary(result)["sensitivity"]
        line = found["threshold_line"]
        return [
            *("none" if each["heat_pump_kw"] is None else f"{each['heat_pump_kw']:.1f}" for each in found["thresholds"]),
            f"{line['intercept_kw']:.2f} + {line['slope_kw_per_kwh']:.2f} × kWh",
        ]

    storages = [f"{each['heat_storage_kwh']:.1f} kWh" for each in papers_sizes["sensitivity"]["thresholds"]]
    print_table("Glücker: thresholds, kW", ["Threshold in kW at", *storages, "Line"], [
        ["Paper", "", "12.3", "", "", "20.5", "5.89 + 0.56 × kWh"],
        ["CellSim, 0.5 kW per kWh", *thresholds("design-papers-sizes")],
        ["CellSim, no power limit", *thresholds("design-no-power-limit")],
    ])


def berg() -> None:
    def row(case: Any, tariff: str, paper: Any, generated: Any) -> list[str]:
        return [
            case["concept"].capitalize(), tariff, paper,
            *(signed_percent(case[key]) for key in ("fdi", "fdi_summer", "fdi_winter")),
            f"{case['cost']:,.0f}", f"{case['emissions_kg'] / 1000:,.0f}", generated,
        ]

    seattle, generated = (summary(name)["cases"] for name in ("hospital-seattle", "hospital-generated"))
    paper = ["−15.4 %"] * 3 + ["positive, lowest", "positive, highest", "positive, between"]
    print_table(
        "Berg: concepts and tariffs",
        ["Concept", "Tariff", "Paper's index", "CellSim's index", "Summer", "Winter", "Cost, EUR", "CO₂, t",
         "Index on the shipped, generated profiles"],
        [
            *(row(case, case["tariff"].capitalize(), theirs, signed_percent(other["fdi"]))
              for case, theirs, other in zip(seattle, paper, generated, strict=True)),
            row(summary("hospital-credited")["cases"][1], "Emissions, feed-in credited", "", ""),
        ])
    less, more = (summary(f"hospital-{load}-load")["cases"][0] for load in ("less", "more"))
    print_table("Berg: the reference concept", ["Profiles", "Index", "Feed-in, MWh"], [
        [label, signed_percent(case["fdi"]), f"{case['export_kwh'] / 1000:,.0f}"]
        for label, case in (
            ("Seattle", seattle[0]), ("Generated, 5 % less load", less), ("Generated", generated[0]),
            ("Generated, 5 % more load", more))
    ])


def mostafa() -> None:
    def not_supplied(case: Any) -> list[str]:
        kept_full = case["kept_full"]
        return [
            f"{case['foresight']['ehns_kwh']:.0f}",
            f"{kept_full['ehns_kwh']:.0f} ± {kept_full['ehns_half_width_kwh']:.0f}",
            f"{case['ehns_kwh']:.0f}",
        ]

    print_table(
        "Mostafa: sizes, 66 houses",
        ["Case", "Storage, kWh: paper", "CellSim", "Cost, EUR: paper", "CellSim", "Violation rate"],
        [
            ["Deterministic" if case["epsilon"] is None else f"ε = {case['epsilon']:.2f}", f"{kwh:,}",
             f"{case['storage_kwh']:,.0f}", f"{cost:,}", f"{case['cost']:,.0f}", f"{100 * case['violation_rate']:.1f} %"]
            for case, (kwh, cost, _) in zip(summary("storage-66-houses")["cases"], PAPER_STORAGE, strict=True)
        ])
    small = summary("storage-22-houses")
    paper = {kwh: str(unsupplied) for kwh, _, unsupplied in PAPER_STORAGE}
    print_table(
        "Mostafa: heat not supplied in kWh, 22 houses",
        ["Storage, kWh", "Paper", "With foresight", "Kept full", "On schedule"],
        [[f"{case['storage_kwh']:,.0f}", paper.get(case["storage_kwh"], ""), *not_supplied(case)]
         for case in small["cases"] + small["further_sizes"]])
    print(f"\nDemand {small['heat_demand_kwh'] / 1000:.1f} MWh, unavailability {100 * small['supply_unavailability']:.2f} %, "
          f"their product {small['steady_state_ehns_without_storage_kwh']:.0f} kWh.")


def policies() -> None:
    def row(policy: str, protect: str) -> list[str]:
        run = summary(f"policy-{policy}-{protect}")
        served = (run["served_up_kwh"] - run["served_down_kwh"]) / (run["requested_up_kwh"] - run["requested_down_kwh"])
        return [f"`{protect}`", f"`{policy}`", f"{100 * run['coverage']:.1f}", f"{100 * served:.1f}",
                f"{run['rebound_kwh']:,.0f}", f"{run['harmful_rebound_kwh']:,.0f}", f"{run['bill_change_eur']:+,.0f}"]

    protections = ["schedule", "needs"]
    print_table(
        "Six battery homes: policies and protection",
        ["`protect`", "`return`", "Coverage, %", "Served, %", "Rebound, kWh", "Harmful, kWh", "Bills, EUR"],
        [row(policy, protect) for protect in protections
         for policy in ["own-control", "opposite-request", "immediate", "spread"]])
    print_table(
        "Six battery homes: coverage by horizon, %",
        ["`protect`", "1 h", "6 h", "24 h"],
        [[f"`{protect}`", *(f"{100 * summary(f'horizon-{hours}-{protect}')['coverage']:.1f}" for hours in [1, 6, 24])]
         for protect in protections])


def market() -> None:
    def result(name: str) -> list[str]:
        run = summary(name)
        return [f"{100 * run['blocks_kept']:.2f}", f"{run['traded_kwh'] / 1000:.1f}", f"{run['net_eur']:,.0f}"]

    def interval(row: Row, column: str, factor: float, digits: int) -> str:
        return f"{factor * float(row[column]):,.{digits}f} ± {factor * float(row[f'{column}_ci']):,.{digits}f}"

    def kept(row: Row) -> str:
        mean, low, high = (100 * float(row[f"blocks_kept{ending}"]) for ending in ["", "_low", "_high"])
        is_cut = low < high and (low == 0 or high == 100)
        return f"{mean:.1f} ({low:.1f} to {high:.1f})" if is_cut else interval(row, "blocks_kept", 100, 1)

    def compared(rule: str, strategy: str) -> list[str]:
        rows = [row for row in read_csv(f"town-{rule}", "comparison.csv") if row["strategy"] == strategy]
        cells = [[kept(row), interval(row, "net_eur", 1, 0)] for row in rows]
        return [f"`{rule}`", f"`{strategy}`", interval(rows[0], "traded_kwh", 0.001, 1), *cells[0], *cells[1]]

    rules = ["none", "band", "lean"]
    print_table(
        "Six battery homes on the market: blocks kept in %, traded MWh, net EUR",
        ["Bid each way", *(f"`{rule}`" for rule in rules)],
        [[f"{kw} kW", *(" / ".join(result(f"six-{rule}-{kw}")) for rule in rules)] for kw in [6, 12, 18, 24, 27]])
    print_table(
        "The town on the market",
        ["`restore`", "Strategy", "Traded, MWh", "Kept, %", "Net, EUR", "Kept under forecast errors", "Net under them"],
        [compared(rule, strategy) for rule in rules
         for strategy in ["longest-duration", "proportional", "merit-order", "return-first"]])
    print_table(
        "The town's bids",
        ["Bids", "Kept, %", "Traded, MWh", "Net, EUR"],
        [[bid if bid == "auto" else f"{bid} kW", *result(f"town-bid-{bid}")] for bid in ["440", "470", "500", "530", "auto"]])


# Each part with the last result that run.sh makes for it.
PARTS = {
    maitanova: "measured",
    gluecker: "design-no-power-limit",
    berg: "hospital-more-load",
    mostafa: "storage-22-houses",
    policies: "horizon-24-needs",
    market: "town-bid-auto",
}

cast(io.TextIOWrapper, sys.stdout).reconfigure(encoding="utf-8")
for part, last_result in PARTS.items():
    if (OUT / last_result / "summary.json").exists():
        part()
