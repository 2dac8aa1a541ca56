"""What is written, and what earlier releases wrote, fits the JSON Schemas, with no key that they do not describe."""

import json
from pathlib import Path

import jsonschema
import pytest
from program import PLAN_ONLY, QUICK, ROOT, run

SHORT = ["--duration", 30, "--warm-up", 10, "--replications", 2, "--controls", "reservation,webster"]


def described(schema, definition):
    """By key, with those of the definition that it extends."""
    own = schema["$defs"][definition.rpartition("/")[2]]
    return (described(schema, own["$ref"]) if "$ref" in own else {}) | own.get("properties", {})


def assert_described(schema, definition, value):
    keys = described(schema, definition)
    for key, member in value.items() if keys and isinstance(value, dict) else []:
        assert key in keys, f"{definition} lacks {key}"
        for item in member if "items" in keys[key] else [member]:
            assert_described(schema, keys[key].get("items", keys[key])["$ref"], item)


def assert_fits(name, definition, path):
    schema, value = (json.loads(file.read_text()) for file in (ROOT / f"docs/schemas/{name}.schema.json", path))
    jsonschema.validate(value, schema)
    assert_described(schema, definition or {"signal": "capacity"}.get(value["kind"], value["kind"]), value)


def assert_folder_fits(folder):
    assert_fits("results", None, folder / "results.json")
    for plan in folder.glob("plans/*.json"):
        assert_fits("plan", "plan", plan)


@pytest.mark.parametrize(
    "command",
    [
        ["capacity", "--vehicles", "1,2", "--controls", "lane-free,webster,reservation", *QUICK],
        ["sweep", "--vehicles", 1, "--vary", "types.car.max_speed=1,20", *PLAN_ONLY],
        ["flow", *SHORT],
        ["sweep", "--study", "flow", "--vary", "demand.volume=500", "--no-capacity", *SHORT],
    ],
    ids=["capacity", "sweep", "flow", "flow-sweep"],
)
def test_what_is_written_fits(command):
    run(*command, "-o", "out")
    assert_folder_fits(Path("out"))


@pytest.mark.parametrize("folder", ["capacity", "signal", "sweep", "shard", "flow"])
def test_what_the_first_release_wrote_fits(folder):
    assert_folder_fits(ROOT / "tests/fixtures/v1" / folder)


def test_the_schema_refuses_a_wrong_type():
    results = json.loads((ROOT / "tests/fixtures/v1/flow/results.json").read_text())
    results["controls"][0]["overall"]["mean_delay"] = "long"
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(results, json.loads((ROOT / "docs/schemas/results.schema.json").read_text()))
