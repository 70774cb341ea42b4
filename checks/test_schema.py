"""The JSON Schema of scenario files, under an independent validator."""

import json
import re
import subprocess
from pathlib import Path

import jsonschema
import pytest
import yaml
from run_folder import NGRC

SHIPPED = Path(__file__).parents[1] / "scenarios/src/main/resources/org/ngrcfmi/app/scenario"


@pytest.fixture(scope="module")
def schema():
    return json.loads(subprocess.check_output([NGRC, "schema"]))


@pytest.mark.parametrize("file", sorted(SHIPPED.glob("*.yaml")), ids=lambda file: file.stem)
def test_accepts_a_shipped_scenario_but_not_a_mistyped_one(schema, file):
    # PyYAML reads YAML 1.1, where an exponent needs a decimal point before it.
    scenario = yaml.safe_load(re.sub(r" (\d)e-", r" \1.0e-", file.read_text()))
    jsonschema.validate(scenario, schema)
    scenario["plant"]["singals"] = []
    with pytest.raises(jsonschema.ValidationError, match="singals"):
        jsonschema.validate(scenario, schema)
