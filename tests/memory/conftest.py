"""How thorough the memory tests are: `pytest tests/memory --calls 2000 --every-length -m ""`."""


def pytest_addoption(parser):
    parser.addoption("--calls", type=int, help="mixed calls on each layout")
    parser.addoption("--every-length", action="store_true", help="sweep all lengths up to 1500")
