"""Seeded crossroads, under two-way stops and as roundabouts, to set against the capacity manual."""

import random
import tomllib
from dataclasses import dataclass

from manual_junctions import LEAST_LOAD, MOST_LOAD, Street, draw_volumes, road_toml
from manual_method import scale_at
from priority_method import Method, roundabout, two_way_stop

COUNT = 10

# North-south, and then east-west, which at a stop is the major road.
STOP_LAYOUTS = [("LTR", "LTR"), ("LTR", "L T TR"), ("LT R", "L TR"), ("L TR", "LT TR"), ("LTR", "L TR")]
ROUNDABOUT_LAYOUTS = [("LTR", "LTR"), ("LT TR", "LT TR"), ("LTR", "LTR"), ("LTR", "LT TR")]


@dataclass(frozen=True)
class Case:
    name: str
    layout: str
    control: str
    method: Method
    toml: str


def make_case(control: str, number: int, layout: tuple[str, str], draw: random.Random) -> Case:
    name, streets = f"{control}-{number + 1:02}", [Street(lanes) for lanes in layout]
    method = two_way_stop if control == "two-way-stop" else roundabout
    volumes = draw_volumes(streets, draw)
    if method is two_way_stop:  # the minor road has a fifth to two fifths of the major road's traffic
        major = sum(volume for movement, volume in volumes.items() if movement[0] in "EW")
        factor = draw.uniform(0.2, 0.4) * major / (sum(volumes.values()) - major)
        volumes = {movement: volume * (factor if movement[0] in "NS" else 1) for movement, volume in volumes.items()}
    text = f'format_version = 1\nname = "{name}"\n{road_toml(streets)}'
    text += f"[demand]\nspeed = {draw.choice([13.4, 15.6])}\n[demand.movements]\n"

    def at(scale: float) -> str:
        return text + "".join(f"{movement} = {round(scale * volume)}\n" for movement, volume in volumes.items())

    load = LEAST_LOAD + (MOST_LOAD - LEAST_LOAD) * number / (COUNT - 1)
    return Case(name, " × ".join(layout), control, method, at(scale_at(tomllib.loads(at(1.0)), load, method)))


def generated_cases(seed: int) -> list[Case]:
    """The layouts come in turn, and the loads are evenly spread."""
    draw = random.Random(seed)
    return [
        make_case(control, number, layouts[number % len(layouts)], draw)
        for control, layouts in (("two-way-stop", STOP_LAYOUTS), ("roundabout", ROUNDABOUT_LAYOUTS))
        for number in range(COUNT)
    ]
