"""Small programs do the same when they are linked, on real MicroPython."""

import ast
import textwrap

import pytest

from tests.benchmarks import rv32
from tests.support.micropython import run_micropython
from ws28xx_tools import firmware
from ws28xx_tools.errors import UserError
from ws28xx_tools.linker import definitions, policy, units
from ws28xx_tools.linker.program import Program

START = "import sys\nsys.path[:] = ['']\nfrom ws28xx_board import app\napp.main()"
SHIPPED = ("", ".system", ".system.flash", ".system.loader", ".system.tracebacks")


@pytest.fixture(autouse=True)
def _own_policy(monkeypatch):
    monkeypatch.setattr(definitions, "RARE", {})
    monkeypatch.setattr(units, "RESIDENT", ())


def link(**modules):
    """`actions__x` is actions/x.py, which is passing."""
    sources = {f"ws28xx_board{it}": firmware.sources()[f"ws28xx_board{it}"] for it in SHIPPED}
    sources["ws28xx_board.actions"] = ""
    for name, source in modules.items():
        sources[f"ws28xx_board.{name.replace('__', '.')}"] = textwrap.dedent(source).lstrip()
    return Program(sources)


def run(folder, **modules):
    files = link(**modules).files(lambda source, name: firmware.compile_module(source, name, "x86"))
    for name, content in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(content)
    return run_micropython(START, 32, cwd=folder).splitlines()


def test_a_module_imported_in_a_function_keeps_its_state_and_loads_only_when_asked(tmp_path):
    printed = run(
        tmp_path,
        app="""
        def _count():
            from ws28xx_board import counter
            return counter.next_number(), counter.total
        def main():
            print("before")
            print(_count(), _count())
        """,
        counter="""
        loaded = print("loading")
        total = 0
        def next_number():
            global total
            total += 1
            return loaded or total
        """,
    )
    assert printed == ["before", "loading", "(1, 1) (2, 2)"]


def test_a_function_can_set_another_modules_variable(tmp_path):
    app = """
        from ws28xx_board import flags
        def main():
            flags.raised = True
            print(flags.is_raised())
        """
    flags = "raised = False\ndef is_raised(): return raised"
    assert run(tmp_path, app=app, flags=flags) == ["True"]


def test_passing_code_and_its_texts_leave_nothing_behind(tmp_path):
    texts = ", ".join(f'"text {number}"' for number in range(200))
    printed = run(
        tmp_path,
        app="""
        import gc
        from ws28xx_board.system import loader
        def _small():
            from ws28xx_board.actions import tables
            return tables.SMALL
        def _large():
            from ws28xx_board.actions import tables
            return len(tables.LARGE), tables.LARGE[7] == "text " + str(7)
        def _used_after(work):
            print(work())
            loader.forget()
            for _ in range(3):
                _small(), loader.forget(), gc.collect()
            return gc.mem_alloc()
        def main():
            print(-_used_after(_small) + _used_after(_large) < 300)
        """,
        actions__tables=f"SMALL = (1, 2)\nLARGE = ({texts})",
    )
    assert printed == ["(1, 2)", "(200, True)", "True"]


def test_a_stepwise_module_holds_no_passing_code(tmp_path, monkeypatch):
    monkeypatch.setattr(policy, "STEPWISE", ("app",))
    printed = run(
        tmp_path,
        app="""
        from ws28xx_board.actions import step
        from ws28xx_board.system import loader
        def main():
            first = step.double
            loader.forget()
            print(step.double(4), len({id(first), id(step.double)}))
        """,
        actions__step="def double(number): return 2 * number",
    )
    assert printed == ["8 2"]


def test_scopes_classes_and_swaps_mean_what_they_did(tmp_path, monkeypatch):
    source = """
        import micropython
        LIMIT = 2 * 3
        START = (4, 5)
        class _Pair:
            width, height = START
            def __init__(self, first, second=LIMIT):
                self.first, self.second = first, second
            def swap(self):
                micropython.heap_lock()
                self.first, self.second = self.second, self.first
                micropython.heap_unlock()
        def _adder(START):
            def add(number):
                nonlocal START
                START += number
                return [START + LIMIT for LIMIT in (LIMIT, 1)]
            return add
        def main():
            pair = _Pair(1)
            pair.swap()
            print(f"{pair.first:02d} {pair.second!r} {{}}", pair.height, _adder(10)(number=1))
        """
    assert run(tmp_path, app=source) == ["06 1 {} 5 [17, 12]"]
    monkeypatch.setattr(definitions, "RARE", {"app": ("_Pair.__init__", "_adder")})
    assert run(tmp_path, app=source) == ["06 1 {} 5 [17, 12]"]


def test_a_traceback_has_the_sources_files_lines_and_names(tmp_path):
    printed = run(
        tmp_path,
        app="""
        class Lamp:
            def __init__(self):
                self.colour_of_glass = 1
                del self.colour_of_glass

        def main():
            try:
                from ws28xx_board.actions import polish
                polish.rub(Lamp())
            except AttributeError as error:
                from ws28xx_board.system import tracebacks
                print("\\n".join(tracebacks.lines_of(error)))
        """,
        actions__polish='''
        """A docstring, which the build drops."""

        def rub(lamp):
            # And a comment.
            return lamp.colour_of_glass
        ''',
    )
    assert printed[1:] == [
        '  File "ws28xx_board/app.py", line 9, in main',
        '  File "ws28xx_board/actions/polish.py", line 5, in rub',
        "AttributeError: 'Lamp' object has no attribute 'colour_of_glass'",
    ]


@pytest.mark.parametrize(
    ("passing", "complaint"),
    [
        ("count = 0\ndef act():\n global count\n count += 1", "keeps no state"),
        ("@micropython.viper\ndef act(): pass", "never frees machine code"),
        ("def act(): pass\nprint(1)", "line 2 cannot be linked: the top of a module"),
        ("def other(): pass", "has no act"),
    ],
)
def test_what_cannot_be_linked_is_refused_with_the_reason(passing, complaint):
    app = "def main():\n from ws28xx_board.actions import one\n one.act()"
    with pytest.raises(UserError, match=complaint):
        link(app=app, actions__one=passing)


def test_no_attribute_of_asyncio_is_renamed(monkeypatch):
    monkeypatch.undo()
    files = (rv32.micropython_source() / "extmod" / "asyncio").glob("*.py")
    nodes = [node for path in files for node in ast.walk(ast.parse(path.read_text()))]
    theirs = {it.name for it in nodes if isinstance(it, ast.FunctionDef | ast.AsyncFunctionDef)}
    theirs |= {it.attr for it in nodes if isinstance(it, ast.Attribute)}
    names = firmware.linked().names
    assert {name for name in theirs if name[0] != "_" and names.of_attribute(name) != name} == set()
