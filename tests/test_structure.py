"""The rules of docs/architecture.md: who may import whom, and what needs SymPy alone."""

import ast
import inspect
import re
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest

import epinb as ep

ROOT = Path(__file__).parent.parent
SOURCES = sorted((ROOT / "epinb").rglob("*.py"))
PAGE = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")


def parts_in_order():
    """Return the parts in the first column of the page's layout. Each may import earlier ones."""
    layout = PAGE.split("\n## Layout\n")[1].split("\n## ")[0]
    first_cells = re.findall(r"^\| (`.*?) \|", layout, re.MULTILINE)
    return re.findall(r"`(\w+)[\w/]*`", " ".join(first_cells))


def part_of(path):
    return path.relative_to(ROOT / "epinb").parts[0].removesuffix(".py")


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            yield node.module


def python(code):
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, cwd=ROOT)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_imports_run_one_way():
    order = parts_in_order()
    assert set(order) == set(map(part_of, SOURCES)) - {"__init__"}
    for path in SOURCES:
        part = part_of(path)
        if part == "__init__":
            continue
        allowed = set(order[: order.index(part) + 1])
        if part == "workbench":
            allowed.remove("papers")
        if part == "papers":  # A paper is written as a reader would write it: from epinb import ...
            allowed.add("")
        ours = {name for name in imports(path) if name.split(".")[0] == "epinb"}
        used = {"".join(name.split(".")[1:2]) for name in ours}
        assert used <= allowed, path


def test_only_the_batch_knows_of_threads_and_clocks():
    # The batch shares its runs among the cores, and times its progress bar.
    clocks = {"time", "datetime", "threading", "_thread", "concurrent", "signal", "ctypes"}
    for path in SOURCES:
        used = {name.split(".")[0] for name in imports(path)}
        assert part_of(path) == "batch" or not used & clocks, path


def test_generated_python_is_compiled_in_one_place():
    call = re.compile(r"(?<![\w.])(exec|eval|compile)\(|lambdify\(")
    found = [path for path in SOURCES if call.search(path.read_text(encoding="utf-8"))]
    assert found == [ROOT / "epinb" / "codegen" / "python.py"]


def test_every_library_that_is_imported_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    listed = project["dependencies"] + project["optional-dependencies"]["fast"]
    declared = {requirement.partition(">=")[0] for requirement in listed}
    libraries = {name.split(".")[0] for path in SOURCES for name in imports(path)}
    assert project["optional-dependencies"]["documents"][0].startswith("pypandoc")
    for library in libraries - {"epinb", "pypandoc", *sys.stdlib_module_names}:
        assert declared & set(packages_distributions().get(library, [library])), library


SYMPY_ALONE = '''
import sys, threading, _thread

class OnlySymPy:
    def find_spec(self, name, path=None, target=None):
        if name.split(".")[0] not in {"epinb", "sympy", "mpmath", *sys.stdlib_module_names}:
            raise ModuleNotFoundError(name)

def no_threads(*arguments):
    sys.exit("a thread was started")

sys.meta_path.insert(0, OnlySymPy())
threading.Thread.start = _thread.start_new_thread = no_threads

import epinb as ep
from epinb.drawing.svg import flow_diagram
from epinb.explorer.javascript import program
from epinb.papers import ahaya
from epinb.workbench.report import formulas, population, slips, wording
from epinb.workbench.report.derivation.derive import derive_in_steps

model = ep.from_equations("""
    S' = mu - beta S I - mu S
    I' = beta S I - (gamma + mu) I
""", infected=["I"])
base = ep.Scenario(model, {"beta": 0.5, "gamma": 0.1, "mu": 0.01}, {"S": 1, "I": 0}, 9)
assert ep.read_values(model, "β = 0,5; γ = 1/10; μ = 1%; S(0) = 1; I(0) = 0", duration=9) == base
print(ep.r0(model), ep.disease_free(model), ep.endemic(model)[0]["S"], sep="\\n")
print(ep.next_generation(model).V, ep.jacobian(model)[0, 1], ep.hurwitz([1, 2, 3]), sep="\\n")
print(program(model)["compartments"], formulas.best_matrices(base, None).r0, sep="\\n")
(people,) = population.populations_of(base).values()
print(slips.likely_slips(base)[0].kind.name, people.bound, sep="\\n")
*_, derived = derive_in_steps(base, None)
print(derived.endemic.coefficients[-1].formula, derived.bifurcation.is_proved)
assert flow_diagram(model)["wide"].startswith("<svg")
print("Reproduced" in ahaya.ledger().check("r0", ep.r0(ahaya.model)))
'''


def test_formulas_need_sympy_alone_and_no_threads():
    assert python(SYMPY_ALONE).splitlines() == [
        "beta/(gamma + mu)",
        "{S: 1, I: 0}",
        "(gamma + mu)/beta",
        "Matrix([[gamma + mu]])",
        "-S*beta",
        "[2, 6]",
        "['S', 'I']",
        "beta/(gamma + mu)",
        "NO_FIRST_CASE",
        "1.0",
        "mu*(1 - R_0) True",
        "True",
    ]


def test_an_editor_sees_the_same_names_that_python_loads():
    tree = ast.parse((ROOT / "epinb" / "__init__.py").read_text(encoding="utf-8"))
    nodes = [node for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)]
    seen = {alias.name: node.module for node in nodes for alias in node.names}
    for name in set(ep.__all__) - {"t"}:
        assert seen[name] == getattr(ep, name).__module__


@pytest.mark.parametrize("name", sorted(set(ep.__all__) - {"t", "ModelError"}))
def test_a_public_name_has_an_example(name):
    assert ">>>" in inspect.getdoc(getattr(ep, name))


def test_the_reading_path_is_short():
    section = PAGE.split("\n## ")[1]
    files = re.findall(r"^\| \d \| \[`(\S+)`\]", section, re.MULTILINE)
    texts = [(ROOT / "epinb" / file).read_text(encoding="utf-8") for file in files]
    first_reading = [text.partition("# The rest of this file")[0] for text in texts]
    assert 600 < sum(text.count("\n") for text in first_reading) < 800
