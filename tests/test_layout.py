"""The direction of imports, and the other rules of docs/architecture.md."""

import ast
import graphlib
import re
from collections import defaultdict
from importlib import import_module

import pytest
from helpers import ROOT

import lcs2dimacs
from lcs2dimacs._problems import PROBLEMS

# Each folder may import from those before it.
ORDER = {
    "lcs2dimacs": [
        "_core",
        "_basics",
        "_problems",
        "_model",
        "_input",
        "_results",
        "_solving",
        "_proofs",
        "_graph",
        "_views",
        "_library",
        "_commands",
    ],
    "runners": ["_processes", "_solvers", "_run", "_bench", "_commands"],
}
PATHS = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for package in ORDER
    for path in (ROOT / package).rglob("*.py*")
    if path.suffix in (".py", ".pyi")
}
TREES = {module: ast.parse(path.read_text()) for module, path in PATHS.items()}


def imports(module):
    """Each of our modules that it imports, anywhere in it, and the name taken from there."""
    for node in ast.walk(TREES[module]):
        if isinstance(node, ast.Import):
            yield from ((alias.name, None) for alias in node.names if alias.name in PATHS)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{module} has a relative import"
            for alias in node.names if node.module in PATHS else ():
                inner = f"{node.module}.{alias.name}"
                yield (inner, None) if inner in PATHS else (node.module, alias.name)


def test_there_is_no_import_cycle():
    needs = {module: {other for other, _ in imports(module)} for module in PATHS}
    assert "lcs2dimacs._model.check" in needs["lcs2dimacs._solving.search"]
    graphlib.TopologicalSorter(needs).prepare()


@pytest.mark.parametrize("package", ORDER)
def test_folders_import_only_from_those_before_them(package):
    order = ORDER[package]
    for module in (module for module in PATHS if module.startswith(f"{package}.")):
        place = order.index(module.split(".")[1])
        for other, _ in imports(module):
            top, _, rest = other.partition(".")
            if top == package:
                assert rest and order.index(rest.split(".")[0]) <= place, f"{module}: {other}"
            else:
                assert package == "runners", f"{module}: {other}"


def test_runners_imports_the_modules_that_each_folder_lists_and_no_others():
    used = defaultdict(set)
    for module in (module for module in PATHS if module.startswith("runners")):
        for other, name in imports(module):
            if other == "lcs2dimacs":
                assert name in (None, *lcs2dimacs.__all__), f"{module}: {name}"
            elif other.startswith("lcs2dimacs") and other != "lcs2dimacs._core":
                _, folder, *inner = other.split(".")
                used[folder].add(inner[0] if inner else name)
    folders = {name: import_module(f"lcs2dimacs.{name}") for name in ORDER["lcs2dimacs"][1:]}
    assert used == {name: set(folder.__all__) for name, folder in folders.items() if folder.__all__}


def test_only_the_problems_know_their_names():
    # lcs-gen names a family of instances after its problem.
    allowed = ("lcs2dimacs._problems", "lcs2dimacs._commands.generate")
    for module, tree in TREES.items():
        texts = {node.value for node in ast.walk(tree) if isinstance(node, ast.Constant)}
        assert module.startswith(allowed) or not texts & set(PROBLEMS), module


def test_no_two_classes_share_a_name():
    homes = defaultdict(list)
    for module, tree in TREES.items():
        for node in tree.body:
            if isinstance(node, ast.ClassDef):
                homes[node.name].append(module)
    assert {name: modules for name, modules in homes.items() if len(modules) > 1} == {}


# Each folder or file of core/ may include from itself and from those before it.
LAYERS = [
    "base",
    "checker",
    "pairwise",
    "graph",
    "variant",
    "proofs",
    "branch_and_bound",
    "star",
    "lcs",
    "family",
    "rflcs",
    "lapcs",
    "orientations",
    "all_pairs",
    "python",
]


def test_the_core_includes_only_from_lower_layers_and_has_no_cycle():
    core = ROOT / "lcs2dimacs" / "core"
    includes = {
        str(path.relative_to(core)): re.findall(r'#include "(?!common/)(.*)"', path.read_text())
        for path in core.rglob("*pp")
    }
    assert "base/sequence.hpp" in includes["base/runs.hpp"]
    assert not includes["checker.hpp"] and not includes["python/run_check.hpp"]
    for name, included in includes.items():
        layer, *needed = (LAYERS.index(re.split("[/.]", path)[0]) for path in (name, *included))
        assert max(needed, default=0) <= layer, name
    graphlib.TopologicalSorter(includes).prepare()


def test_only_the_library_unwraps_an_instance_and_nothing_writes_to_one():
    unwrapping = ("lcs2dimacs._model", "lcs2dimacs._library", "lcs2dimacs._graph.reduction")
    for module, tree in TREES.items():
        names = {node.attr for node in ast.walk(tree) if isinstance(node, ast.Attribute)}
        assert module.startswith(unwrapping) or not names & {"_frozen", "_held"}, module
    frozen = lcs2dimacs.Instance(["AC", "CA"])._frozen
    for part in (frozen, frozen.provenance, frozen.constraints, frozen.allowed):
        with pytest.raises(AttributeError):
            setattr(part, part._fields[0], None)
