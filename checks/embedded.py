"""Exports controllers as plain C, and runs them in one program on a Cortex-M7 under QEMU.

Usage: embedded.py FOLDER..., each with a controller.fmu. It fails unless every output has the
FMU's bits, and prints what each controller takes.
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

import fmpy
import numpy as np
from fmpy_host import CO_SIMULATION, opened
from run_folder import NGRC, Table

BOARD = Path(__file__).parent.resolve() / "board"
CORTEX = ["arm-none-eabi-gcc", "-mcpu=cortex-m7", "-mfpu=fpv5-d16", "-mfloat-abi=hard", "-O2"]
WARNINGS = ["-pedantic", "-Wall", "-Wextra", "-Wshadow", "-Wconversion", "-Wcast-qual", "-Wundef"]
STRICT = [*WARNINGS, "-Wmissing-prototypes", "-Wstrict-prototypes", "-Wvla", "-Werror"]
QEMU = ["qemu-system-arm", "-M", "mps2-an500", "-icount", "shift=6", "-semihosting"]
HEADLESS = ["-display", "none", "-monitor", "none", "-serial", "null"]

# A transition has to reach its target. A sample of a predictive law costs far more.
TRANSITION_SAMPLES, PREDICTIVE_SAMPLES = 4000, 200
HOLDING, FAULT = 3, 4
PAINTED_STACK = 8192
MOST_FLASH = {"reactor": 100_000}
HANG_SECONDS = 600


def output(*command: str | Path, cwd: Path) -> str:
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True, timeout=HANG_SECONDS)
    if done.returncode != 0:
        sys.exit(f"{command[0]} ended with {done.returncode}:\n{done.stdout}{done.stderr}")
    return done.stdout


def recorded(folder: Path, measured: list[str]) -> dict[str, Table]:
    """The closed loop of a run or of RuntimeTest, by the controller's inputs."""
    if (file := folder / "controlled.csv").exists():
        names = file.read_text().partition("\n")[0].replace('"', "").split(",")
        rows = np.loadtxt(file, delimiter=",", skiprows=1)
        enabled_at = max(0, int(np.argmax(rows[:, names.index("phase")] > 0)) - 1)
        columns = zip(names, rows[enabled_at:].T, strict=True)
        return {f"y_{n}" if f"y_{n}" in measured else n: column for n, column in columns}
    if (file := folder / "case.bin").exists():
        numbers = np.fromfile(file)
        return dict(zip(measured, numbers[6:].reshape(int(numbers[4]), -1).T, strict=False))
    return {}


def member(variable: str) -> str:
    if ahead := re.fullmatch(r"(ahead_.*)\[(\d+)]", variable):
        return f"{member(ahead[1])}[{int(ahead[2]) - 1}]"
    plain = re.fullmatch(r"\w+", variable, re.ASCII)
    return variable if plain else re.sub(r"[^A-Za-z0-9]+", "_", variable).strip("_")


class Controller:
    def __init__(self, folder: Path, work: Path) -> None:
        self.folder, self.label, self.work = folder, folder.name, work
        self.fmu = folder / "controller.fmu"
        self.name = f"ngrc_{member(self.label).lower()}"
        variables = fmpy.read_model_description(self.fmu, validate=False).modelVariables
        self.inputs = [v for v in variables if v.causality == "input" or v.variability == "tunable"]
        self.outputs = [v for v in variables if v.causality == "output"]
        self.phases: set[float] = set()
        self.samples = self.sampled()
        self.samples.tofile(work / f"{self.name}.in")

    def sampled(self) -> Table:
        """What was recorded, or else a slow wave. The end has bad readings and a restart."""
        names = [v.name for v in self.inputs]
        known = recorded(self.folder, [name for name in names if name.startswith(("r_", "y_"))])
        count = PREDICTIVE_SAMPLES if "detune" in names else TRANSITION_SAMPLES
        count = min([count, *map(len, known.values())])
        columns: dict[str, Table] = {}
        for i, v in enumerate(self.inputs):
            start = float(v.start.replace("true", "1").replace("false", "0"))
            moves = not known and v.causality == "input" and v.type == "Real"
            columns[v.name] = start + moves * 0.1 * np.sin(0.05 * np.arange(count) + i)
            if v.name in known:
                columns[v.name] = known[v.name][:count]
            elif ahead := re.fullmatch(r"ahead_(.*)\[(\d+)]", v.name):
                columns[v.name] = np.roll(columns[ahead[1]], -int(ahead[2]))
        table = np.column_stack(list(columns.values()))
        table[-20:-17, [name.startswith("y_") for name in names]] = np.nan
        table[-10:-7, names.index("enable")] = 0
        return table

    def build(self) -> None:
        name = self.name
        output(NGRC, "export", self.folder, "--c", ".", "--name", self.label, cwd=self.work)
        # GNU's dialect, since that is where GCC would fuse multiplications and additions.
        output(*CORTEX, "-std=gnu99", *STRICT, "-c", f"{name}.c", cwd=self.work)
        sources = [f"{name}.c", f"{name}_example.c", "-lm", "-o", "example"]
        output("clang", "-std=c99", *STRICT, *sources, cwd=self.work)
        output("./example", cwd=self.work)
        output(
            "clang", "-x", "c++", *WARNINGS, "-Werror", "-fsyntax-only", f"{name}.h", cwd=self.work
        )

    def binding(self) -> str:
        """Its Case, as firmware.c declares that."""
        n = self.name
        given = "".join(f"{n}_in.{member(v.name)} = *v++;" for v in self.inputs)
        shown = "".join(f"*v++ = {n}_out.{member(v.name)};" for v in self.outputs)
        return f"""
            #include "{n}.h"
            static {n}_inputs {n}_in;
            static {n}_outputs {n}_out;
            static int init_{n}(void *c, int delay) {{ return {n}_init(c, delay, 0, 0); }}
            static void set_{n}(const double *v) {{ {given} }}
            static void step_{n}(void *c) {{ {n}_step(c, &{n}_in, &{n}_out); }}
            static void get_{n}(double *v) {{ {shown} }}
            #define CASE_{n} {{{{"{n}.0", "{n}.1", "{n}.in"}}, sizeof({n}), \\
              {len(self.inputs)}, {len(self.outputs)}, init_{n}, set_{n}, step_{n}, get_{n}}}
        """

    def expected(self, delay: int) -> Table:
        rows = []
        with opened(self.fmu, CO_SIMULATION, {"outputDelay": delay}) as host:
            step = float(host.description.defaultExperiment.stepSize)
            for n, sample in enumerate(self.samples):
                for v, value in zip(self.inputs, sample, strict=True):
                    typed = float(value) if v.type == "Real" else int(value)
                    getattr(host.fmu, f"set{v.type}")([v.valueReference], [typed])
                host.advance(n * step, step)
                rows.append(
                    [getattr(host.fmu, f"get{v.type}")([v.valueReference])[0] for v in self.outputs]
                )
        return np.array(rows, dtype=float)

    def compared(self, delay: int) -> Table:
        """The instructions and the stack of each sample, once its outputs are found right."""
        expected = self.expected(delay)
        answers = np.fromfile(self.work / f"{self.name}.{delay}").reshape(-1, len(self.outputs) + 2)
        np.testing.assert_array_equal(answers[:, :-2], expected, self.label)
        names = [v.name for v in self.outputs]
        commands = expected[:, [name.startswith("u_") for name in names]]
        self.phases.update(expected[:, names.index("phase")])
        if not np.ptp(commands, axis=0).any():
            sys.exit(f"the samples of {self.label} move no command")
        return answers[:, -2:]

    def sizes(self) -> tuple[int, int]:
        """Flash and RAM with the C library's parts. This link has no heap, files or stdio."""
        n = self.name
        (self.work / "ram.c").write_text(f'#include "{n}.h"\n{n} c; {n}_inputs i; {n}_outputs o;\n')
        alone = ["-nostartfiles", "--specs=nano.specs", f"-Wl,-e,{n}_init", f"{n}.o", "ram.c"]
        output(*CORTEX, *alone, "-lm", "-o", "alone", cwd=self.work)
        sizes = output("arm-none-eabi-size", "alone", f"{n}.o", cwd=self.work).splitlines()[1:]
        (text, data, bss), (_, *own) = (map(int, line.split()[:3]) for line in sizes)
        if any(own):
            sys.exit(f"{n}.c has variables of its own")
        return text + data, data + bss

    def report(self) -> str:
        flash, ram = self.sizes()
        instructions, stack = np.vstack([self.compared(0), self.compared(1)]).T
        if not self.phases >= {HOLDING, FAULT}:
            sys.exit(f"the samples of {self.label} reach only the phases {self.phases}")
        if flash >= MOST_FLASH.get(self.label, np.inf) or stack.max() >= PAINTED_STACK:
            sys.exit(f"{self.label} takes {flash} bytes of flash and {stack.max()} of stack")
        figures = [flash, ram, stack.max(), instructions.mean(), instructions.max()]
        return " | ".join([self.label, *(f"{x:,.0f}" for x in [*figures, len(self.samples)])])


def main(folders: list[Path], work: Path) -> None:
    controllers = [Controller(folder, work) for folder in folders]
    for controller in controllers:
        controller.build()
    cases = ", ".join(f"CASE_{c.name}" for c in controllers)
    bindings = "".join(c.binding() for c in controllers)
    (work / "cases.h").write_text(f"{bindings}\nstatic const Case CASES[] = {{{cases}}};\n")
    program = ["-I.", str(BOARD / "firmware.c"), *(f"{c.name}.o" for c in controllers), "-lm"]
    linking = ["-nostartfiles", "--specs=rdimon.specs", f"-T{BOARD}/board.ld", "-Wl,--gc-sections"]
    output(*CORTEX, "-Wall", "-Wextra", "-Werror", *program, *linking, "-o", "firmware", cwd=work)
    output(*QEMU, *HEADLESS, "-kernel", "firmware", cwd=work)
    rows = [controller.report() for controller in controllers]
    print("On QEMU's Cortex-M7, and on no real board. All outputs equal the FMU's.", end="\n\n")
    print("Controller | Flash | RAM | Stack | Mean instructions | Most | Samples", *rows, sep="\n")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main([Path(argument).resolve() for argument in sys.argv[1:]], Path(scratch))
