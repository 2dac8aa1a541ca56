"""First come, first served: a controller of your own, studied beside conflict-point reservation."""

import sys

import lanefree


class FirstCome(lanefree.EntryController):
    def grant(self, request: lanefree.EntryRequest, observation: lanefree.Observation) -> bool:
        return request.id == observation.waiting[0].id and not request.conflicts


if __name__ == "__main__":
    folder = sys.argv[1] if len(sys.argv) > 1 else "first-come"
    results = lanefree.flow(
        lanefree.Scenario(), folder, controls="conflict-point", controllers={"first-come": FirstCome}
    )
    for name, capacity in results.capacities.items():
        print(name, round(capacity or 0), "veh/h")
