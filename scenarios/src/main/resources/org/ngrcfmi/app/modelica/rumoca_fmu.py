"""Runs rumoca's fmi2 target on a Modelica file, repairs what it writes, and checks the result.

Usage: rumoca_fmu.py generate FILE.mo FOLDER | rumoca_fmu.py verify FILE.mo FOLDER LIBRARY

Exit status 2 means that the model cannot be used, and the reason is on standard output. Status 3
means that the supported rumoca is not installed.
"""

import ctypes
import graphlib
import math
import re
import sys
import xml.etree.ElementTree as ET
from pathlib import Path
from typing import Any

# The repairs below edit generated C, so they hold for one version. The wheels of 0.10 cannot
# write FMUs at all.
VERSION = "0.9.13"
NUMBER = r"\(?-?\d+(?:\.\d*)?(?:[eE][-+]?\d+)?\)?"
INITIALISER = "static void initialize_defaults(ModelInstance* m) {"
ALGEBRAICS = "static void compute_algebraics(ModelInstance* m) {"
PROBE_SECONDS = 1e-5
EXPERIMENT = {
    "StartTime": "startTime",
    "StopTime": "stopTime",
    "Tolerance": "tolerance",
    "Interval": "stepSize",
}


class UnusableModel(Exception):
    """The model is wrong, or uses more of Modelica than rumoca's C generator handles."""


def summary(message: str) -> str:
    """The one line of a rumoca report that says what is wrong."""
    plain = re.sub(r"\x1b\[[\d;]*m", "", message)
    headline = re.search("\N{MULTIPLICATION SIGN} (.*)", plain)
    place = re.search(r":(\d+):\d+\]", plain)
    text = headline[1] if headline else plain.strip().partition("\n")[0]
    return f"line {place[1]}: {text}" if place else text


def read(file: Path) -> str:
    return file.read_text(encoding="utf-8-sig", errors="replace")


def load(name: str, file: Path) -> Any:
    try:
        import rumoca  # type: ignore[import-not-found, unused-ignore]
    except ImportError:
        sys.exit(3)
    if rumoca.version() != VERSION:
        print(f"found rumoca {rumoca.version()}")
        sys.exit(3)
    source = read(file)
    named = re.search(rf"\b(model|block)\s+{re.escape(file.stem)}\b", source)
    try:
        return rumoca.Session().loads(
            source, model=name or (file.stem if named else None), filename=file.name
        )
    except rumoca.RumocaError as error:
        reports = [d.message for d in rumoca.validate_source(source) if d.level == "error"]
        raise UnusableModel("; ".join(map(summary, reports or [str(error)]))) from error


def cannot_solve(names: set[str]) -> UnusableModel:
    return UnusableModel(
        f"rumoca cannot solve for {', '.join(sorted(names))}; "
        "give each an equation of the form 'name = expression', without loops among them"
    )


def refuse_placeholders(code: str) -> None:
    """rumoca writes zeros where it cannot generate code, and says so only in a C comment."""
    unsolved = set(re.findall(r"WARNING: no equation found for (\S+)", code))
    if unsolved:
        raise cannot_solve(unsolved)
    if re.search(r"ModelicaStandardTables_\w+\((?!double)", code):
        raise UnusableModel("rumoca's C code has no lookup tables")


def with_sorted_algebraics(code: str) -> str:
    """Computes each algebraic variable after those that it uses, and refuses loops.

    rumoca assigns each once, in an order of its own, and takes stale values for the rest.
    """
    start = code.index(ALGEBRAICS)
    end = code.index("\n}\n", start)
    assignment = re.compile(r"\b(\w+) = ([^;]*);\s*m->[yw]\[\d+\] = \1;")
    found = {match[1]: match for match in assignment.finditer(code, start, end)}
    uses = {
        name: sorted(found.keys() & re.findall(r"(?<![\w>])\w+", match[2]))
        for name, match in found.items()
    }
    try:
        order = iter(list(graphlib.TopologicalSorter(uses).static_order()))
    except graphlib.CycleError as loop:
        raise cannot_solve(set(loop.args[1])) from loop
    body = assignment.sub(lambda _: found[next(order)][0], code[start:end])
    return code[:start] + body + code[end:]


def with_live_bindings(code: str) -> str:
    """Makes start values and parameters follow the parameters that they are bound to.

    rumoca evaluates them once, from the defaults and in order of declaration. This adds a copy of
    that code which reads the instance's values instead, and repeats it until every chain is done.
    """
    start = code.index(INITIALISER)
    end = code.index("\n}\n", start) + len("\n}\n")
    body = code[start + len(INITIALISER) : end - len("}\n")].replace("m->time = 0.0;", "")
    declarations, phase, assignments = body.partition("/* Phase 2")
    assignments = re.sub(rf"(\w+) = {NUMBER};\s*(m->\w+\[\d+\]) = \1;", r"\1 = \2;", assignments)
    assignments = re.sub(rf"m->\w+\[\d+\] = {NUMBER};", "", assignments)
    passes = assignments.count("m->p[") + 1
    bindings = (
        f"static void update_bindings(ModelInstance* m) {{{declarations}"
        f"for (int pass_ = 0; pass_ < {passes}; pass_++) {{\n{phase}{assignments}}}\n}}\n\n"
    )
    defaults = code[start : end - len("}\n")] + "    update_bindings(m);\n}\n"
    store = "fmi2Status s = set_real_by_vr(m, vr[i], value[i]);"
    starting = "m->state & (modelInstantiated | modelInitializationMode)"
    rest = code[end:].replace(store, f"{store}\n        if ({starting}) update_bindings(m);")
    return code[:start] + bindings + defaults + rest


def with_real_division(code: str) -> str:
    """In Modelica 1/2 is 0.5. rumoca copies it into C, where it is 0."""
    start, end = code.index("User-Defined Functions"), code.index("#define MODEL_GUID")
    return code[:start] + code[start:end].replace(" / ", " / (double)") + code[end:]


def without_clash(code: str) -> str:
    """Lets a model have a parameter named c, which one generated function takes for itself."""
    return re.sub(
        r"(fmi2GetNominalsOfContinuousStates\(\s*fmi2Component) c,(.*?\(ModelInstance\*\))c;",
        r"\1 component_,\2component_;",
        code,
        count=1,
        flags=re.DOTALL,
    )


def repair_variable(variable: ET.Element, declared: dict[str, Any]) -> None:
    """Marks outputs as such, and takes expressions out of attributes that must be numbers."""
    value = variable[0]
    name = variable.attrib["name"]
    if "." not in name and "Output" in declared.get(name.split("[")[0], {}).get("causality", ""):
        variable.set("causality", "output")
    for attribute in ("start", "min", "max", "nominal"):
        if value.tag == "Real" and not re.fullmatch(NUMBER, value.get(attribute, "0")):
            del value.attrib[attribute]
            if attribute == "start" and variable.get("causality") == "input":
                value.set("start", "0")
            elif attribute == "start":
                variable.set("initial", "calculated")
        elif attribute in value.attrib:
            value.set(attribute, value.attrib[attribute].strip("()"))
    if variable.get("initial") == "calculated":
        value.attrib.pop("start", None)
        if variable.get("causality") == "parameter":
            variable.set("causality", "calculatedParameter")


def rebuild_structure(root: ET.Element, variables: list[ET.Element]) -> None:
    index = {variable.attrib["name"]: i + 1 for i, variable in enumerate(variables)}
    lists: dict[str, list[int]] = {"Outputs": [], "Derivatives": [], "InitialUnknowns": []}
    for name, position in index.items():
        variable = variables[position - 1]
        if name.startswith("der("):
            variable[0].set("derivative", str(index[name[4:-1]]))
            lists["Derivatives"].append(position)
        if variable.get("causality") == "output":
            lists["Outputs"].append(position)
        exposed = variable.get("causality") != "local" or f"der({name})" in index
        if variable.get("initial") == "calculated" and (exposed or name.startswith("der(")):
            lists["InitialUnknowns"].append(position)
    root.remove(root.findall("ModelStructure")[0])
    structure = ET.SubElement(root, "ModelStructure")
    for tag, positions in lists.items():
        if positions:
            parent = ET.SubElement(structure, tag)
            for position in positions:
                unknown = ET.SubElement(parent, "Unknown", index=str(position))
                if tag == "Outputs" and f"der({variables[position - 1].get('name')})" in index:
                    unknown.set("dependencies", str(position))


def default_experiment(source: str, model: str) -> ET.Element:
    """The model's experiment annotation, which rumoca drops, and with it the solver's tolerance."""
    code = re.sub(r'"(?:\\.|[^"\\])*"|//[^\n]*|/\*.*?\*/', " ", source, flags=re.DOTALL)
    name = re.escape(model.rpartition(".")[2])
    body = re.search(rf"\b(?:model|block)\s+{name}\b.*\bend\s+{name}\s*;", code, re.DOTALL)
    annotations = re.findall(r"\bexperiment\s*\(([^()]*)", body[0] if body else "")
    given = dict(re.findall(rf"(\w+)\s*=\s*({NUMBER})\s*(?=,|$)", "".join(annotations[-1:])))
    return ET.Element(
        "DefaultExperiment", {new: given[old] for old, new in EXPERIMENT.items() if old in given}
    )


def repair_description(text: str, declared: dict[str, Any], source_file: str) -> ET.Element:
    root = ET.fromstring(text)
    variables = root.findall("ModelVariables/ScalarVariable")
    for variable in variables:
        repair_variable(variable, declared)
    rebuild_structure(root, variables)
    # Its co-simulation side is forward Euler, too coarse to offer.
    root.remove(root.findall("CoSimulation")[0])
    sources = ET.SubElement(root.findall("ModelExchange")[0], "SourceFiles")
    ET.SubElement(sources, "File", name=source_file)
    units = sorted({v[0].attrib["unit"] for v in variables if v[0].get("unit")})
    if units:
        definitions = ET.Element("UnitDefinitions")
        definitions.extend([ET.Element("Unit", name=unit) for unit in units])
        root.insert(1, definitions)
    return root


def generate(name: str, file: Path, folder: Path) -> None:
    """Writes modelDescription.xml and sources/IDENTIFIER.c."""
    model = load(name, file)
    flat = model.to_dict("flat")
    if flat["initial_equations"] or flat["initial_algorithms"]:
        raise UnusableModel("rumoca's C code ignores initial equations; use start values instead")
    try:
        files = {f.path: f.content for f in model.codegen("fmi2").files}
    except RuntimeError as error:
        raise UnusableModel(f"rumoca cannot generate C for this model: {error}") from error
    path = next(path for path in files if path.endswith(".c"))
    refuse_placeholders(files[path])
    root = repair_description(files["modelDescription.xml"], flat["variables"], Path(path).name)
    before_variables = [child.tag for child in root].index("ModelVariables")
    root.insert(before_variables, default_experiment(read(file), model.name))
    ET.indent(root)
    (folder / path).parent.mkdir(parents=True)
    code = files[path]
    for repair in (with_sorted_algebraics, with_real_division, with_live_bindings, without_clash):
        code = repair(code)
    (folder / path).write_text(code, encoding="utf-8")
    ET.ElementTree(root).write(folder / "modelDescription.xml", "UTF-8", xml_declaration=True)


class Compiled:
    """An initialised model-exchange instance of the compiled library."""

    def __init__(self, library: Path, description: ET.Element) -> None:
        self.fmi = ctypes.CDLL(str(library))
        self.fmi.fmi2Instantiate.restype = ctypes.c_void_p
        guid = description.attrib["guid"].encode()
        self.handle = ctypes.c_void_p(self.fmi.fmi2Instantiate(b"check", 0, guid, b"", None, 0, 0))
        self.references = {
            variable.attrib["name"]: ctypes.c_uint(int(variable.attrib["valueReference"]))
            for variable in description.findall("ModelVariables/ScalarVariable[Real]")
            if variable.get("variability") == "continuous"
        }
        self.fmi.fmi2EnterInitializationMode(self.handle)
        self.fmi.fmi2ExitInitializationMode(self.handle)
        self.fmi.fmi2NewDiscreteStates(self.handle, ctypes.create_string_buffer(32))

    def call(self, function: str, name: str, value: float = 0) -> float:
        cell = ctypes.c_double(value)
        reference = ctypes.byref(self.references[name])
        self.fmi[function](self.handle, reference, ctypes.c_size_t(1), ctypes.byref(cell))
        return cell.value

    def values(self) -> dict[str, float]:
        return {name: self.call("fmi2GetReal", name) for name in self.references}

    def values_at(self, time: float, states: dict[str, float]) -> dict[str, float]:
        self.fmi.fmi2SetTime(self.handle, ctypes.c_double(time))
        for name, value in states.items():
            self.call("fmi2SetReal", name, value)
        return self.values()


def expect(name: str, compiled: float, interpreted: float, slack: float) -> None:
    if not math.isclose(compiled, interpreted, rel_tol=1e-6, abs_tol=slack):
        raise UnusableModel(
            f"rumoca's C code starts with {name} = {compiled:.9g}, "
            f"but its own simulator with {interpreted:.9g}"
        )


def verify(model_name: str, file: Path, folder: Path, library: Path) -> None:
    """Holds the compiled code to rumoca's interpreter over a first short step."""
    model = load(model_name, file)
    try:
        run = model.simulate(t=(0, PROBE_SECONDS), dt=PROBE_SECONDS).to_dict()["data"]
    except Exception as error:
        raise UnusableModel(f"rumoca cannot start this model: {error}") from error
    compiled = Compiled(library, ET.parse(folder / "modelDescription.xml").getroot())
    start = compiled.values()
    for state in model.states:
        if state.fixed and state.name in run:
            expect(state.name, start[state.name], run[state.name][0], 1e-9)
    states = [name for name in run if f"der({name})" in start]
    before = compiled.values_at(0, {name: run[name][0] for name in states})
    after = compiled.values_at(PROBE_SECONDS, {name: run[name][-1] for name in states})
    for name in sorted(after.keys() & run.keys()):
        expect(name, after[name], run[name][-1], 1e-6)
    for name in states:
        first, last = before[f"der({name})"], after[f"der({name})"]
        slope = (run[name][-1] - run[name][0]) / PROBE_SECONDS
        slack = abs(last - first) + 1e-3 * (1 + abs(slope) + abs(run[name][0]))
        expect(f"der({name})", first, slope, slack)


if __name__ == "__main__":
    try:
        paths = [Path(argument) for argument in sys.argv[3:]]
        if sys.argv[1] == "generate":
            generate(sys.argv[2], *paths)
        else:
            verify(sys.argv[2], *paths)
    except UnusableModel as problem:
        print(problem)
        sys.exit(2)
