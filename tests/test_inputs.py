"""An input's option, HTTP field and form field all follow from its one declaration."""

import inspect
import subprocess
import sys
import textwrap

import pytest

from dutypoint import Catalogue, InputError
from dutypoint.cli.main import cli
from dutypoint.cli.output import Command
from dutypoint.cli.spelling import commands
from dutypoint.inputs import air_valves, catalogues, conveying, pumps, systems
from dutypoint.inputs.groups import Inputs
from dutypoint.inputs.kinds import Number, Text, number, quantity
from dutypoint.units import Kind
from dutypoint.web import pages
from dutypoint.web.pages import pump_form

COMMANDS = {" ".join(path): item for path, item in commands(cli) if isinstance(item, Command)}


class Tank(Inputs):
    level: Text[float] = quantity("Level", Kind.HEAD, within=(0, 10), default="2 m")
    share: Number[float | None] = number("Share", 0, 1)


def test_an_input_reads_in_si_and_takes_its_default():
    assert (Tank().level, Tank().share) == (2.0, None)
    assert Tank(level="10 ft").level == pytest.approx(3.048)
    assert Tank(level="10 ft").typed("level") == {Kind.HEAD: "10 ft"}


@pytest.mark.parametrize(
    "given", [{"level": "40 ft"}, {"level": 2}, {"share": 1.5}, {"share": "1"}]
)
def test_a_value_past_its_bounds_is_refused_by_name(given):
    with pytest.raises(InputError) as refusal:
        Tank(**given)
    assert [refusal.value.place] == list(given)


def test_python_has_real_keyword_arguments(bundled):
    assert inspect.signature(Catalogue.select_pumps).parameters["npsh_margin"].default == "0.6 m"
    with pytest.raises(TypeError, match="npsh_marign"):
        bundled.select_pumps(flow="1 l/s", head="1 m", npsh_marign="1 m")


@pytest.mark.parametrize("name", COMMANDS)
def test_a_command_takes_the_inputs_of_its_method(name):
    command = COMMANDS[name]
    taken = getattr(getattr(Catalogue, command.method), "inputs", Inputs).declared
    assert taken.keys() - {"progress"} <= {parameter.name for parameter in command.params}


@pytest.mark.parametrize(
    ("page", "inputs"),
    [
        (pump_form.SELECT, pumps.Selecting),
        (pump_form.OPERATE, pumps.Operating),
        (pages.systems.CURVE, systems.Curving),
        (pages.systems.VESSEL, systems.SizingAVessel),
        (pages.air_valves.POINT, air_valves.Sizing),
        (pages.air_valves.PROFILE, air_valves.Placing),
        (pages.conveying.VELOCITY, conveying.DensityAndBore),
        (pages.importing.IMPORT, catalogues.Importing),
    ],
    ids=lambda item: getattr(item, "title", ""),
)
def test_a_page_has_a_field_for_every_input(page, inputs):
    typed = {
        name for name, item in inputs.declared.items() if item.shape in ("text", "number", "count")
    }
    assert sorted(name for name in typed if not page.form({}).input_for(name)) == []


def test_one_new_declaration_reaches_every_face(db_path):
    """As CONTRIBUTING.md shows it, in a process of its own."""
    script = """
        import importlib.util, sys
        spec = importlib.util.find_spec("dutypoint.inputs.pumps")
        line = '    wear: Number[float] = number("Wear allowance", 0, 0.2, default=0.05)\\n'
        source = spec.loader.get_source(spec.name)
        source = source.replace("    npsh_ratio:", line + "    npsh_ratio:", 1)
        sys.modules[spec.name] = importlib.util.module_from_spec(spec)
        exec(source, vars(sys.modules[spec.name]))

        from click.testing import CliRunner
        import dutypoint
        from dutypoint.cli.main import cli
        from dutypoint.web.app import create_app
        from dutypoint.web.pages.pump_form import SELECT
        from dutypoint.web.settings import Settings

        assert "--wear NUMBER" in CliRunner().invoke(cli, ["pump", "select", "--help"]).output
        schemas = create_app(Settings()).openapi()["components"]["schemas"]
        assert schemas["SelectPumpsRequest"]["properties"]["wear"]["default"] == 0.05
        assert SELECT.form({}).input_for("wear")[1].label == "Wear allowance"
        with dutypoint.open_catalogue(sys.argv[1]) as db:
            assert db.select_pumps(flow="60 l/s", head="30 m", wear=0.1).rules.limits.wear == 0.1
    """
    subprocess.run([sys.executable, "-c", textwrap.dedent(script), db_path], check=True)
