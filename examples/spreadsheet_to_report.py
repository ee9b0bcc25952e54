"""From a planner's table to a page and a workbook. The gearbox is made up."""

from pathlib import Path

import deap_asp as asp

# What each change takes, in seconds. Walking to the press takes longer than any other.
tools = ["Hand", "Circlip pliers", "Torque wrench", "Rivet gun"]
gearbox = asp.load(
    Path(__file__).with_name("gearbox.csv"),
    weights={"combination": 2, "direction": 20, "tool": 8},
    changeovers={"tool": {(tool, "Press"): 45 for tool in tools}},
)

result = asp.solve(gearbox, start_from=gearbox.ids, alternatives=2, seed=1)
print(f"In the table's order, changes take {result.start.cost:g} s. {result.verdict}")
asp.save_plan(result, "gearbox-plan.xlsx")
asp.save_report(result, "gearbox-plan.html")
print("Wrote gearbox-plan.xlsx and gearbox-plan.html")
