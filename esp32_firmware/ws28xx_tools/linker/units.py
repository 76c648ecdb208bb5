"""Divides the definitions among the core and the units, as `policy` says."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from ws28xx_tools.linker.definitions import Definitions
from ws28xx_tools.linker.policy import RARE_MARK, RESIDENT, is_passing
from ws28xx_tools.linker.symbols import (
    KEEP,
    LOAD,
    PACKAGE,
    Definition,
    Reference,
    Site,
    Symbol,
    link_error,
)

APP = PACKAGE + ".app"


@dataclass(eq=False)
class Unit:
    """One compiled module. The core is number 0."""

    number: int
    definitions: list[Definition] = field(default_factory=list)
    main: Symbol | None = None  # the function that a table loads it for


class Plan:
    def __init__(self, definitions: Definitions) -> None:
        self._definitions = definitions
        self.exported = [
            symbol
            for node in definitions.trees[APP].body
            if (symbol := Symbol(APP, getattr(node, "name", "_"))).name[0] != "_"
        ]
        self.core = Unit(0, self._reach([*self.exported, LOAD, KEEP], lambda _: True))
        self._widen_core()
        for definition in self.core.definitions:
            if is_passing(definition.symbols[0]):
                reason = f"the core needs its {definition.symbols[0].name}; import it in a function"
                raise link_error(definition.module, definition.tree, reason)
        self.units = [self.core]
        self.homes = dict.fromkeys(self.core.definitions, self.core)  # of all that is not copied
        self.sites: dict[Site, Unit] = {}
        self._place_lasting()
        self._place_passing()
        for unit in self.units[1:]:
            self._fill(unit)
        self.complaints = self._new_unit([])  # holds the texts of the core's errors

    def needed_at_once(self, unit: Unit) -> list[Unit]:
        """Lasting units that a lasting one imports: it may first use them in a frame."""
        if unit not in self.homes.values():
            return []
        references = [it for own in unit.definitions for it in self._needs(own) if not it.site]
        homes = [self.homes.get(self._definitions[it.symbol]) for it in references]
        return [it for it in dict.fromkeys(homes) if it and it not in (unit, self.core)]

    def _widen_core(self) -> None:
        """A unit costs more than the rest of a module. Machine code is not heap, and can wait."""
        everything = [it for it in self._used() if it.tree]
        used = [it for it in everything if not is_passing(it.symbols[0])]
        resident = {PACKAGE, *(f"{PACKAGE}.{name}" for name in RESIDENT)}
        for rare in (it for it in everything if it.symbols[0].name.endswith(RARE_MARK)):
            resident |= {it.symbol.module for it in self._needs(rare) if not it.site} | {
                rare.module
            }
        more = [it for it in used if it.module in resident]
        while more:
            roots = [it.symbols[0] for it in self.core.definitions + more]
            core = self.core.definitions = self._reach(roots, lambda _: True)
            modules = {it.module for it in core}
            more = [
                it for it in used if it.module in modules and not (it.is_machine_code or it in core)
            ]

    def _fill(self, unit: Unit) -> None:
        """Add a copy of whatever it needs that has no home."""
        own = [symbol for definition in unit.definitions for symbol in definition.symbols]
        unit.definitions = self._reach(own, lambda it: self.homes.get(it, unit) is unit)

    def _needs(self, definition: Definition) -> list[Reference]:
        return [it for it in definition.references if it.symbol not in self._definitions.constants]

    def _reach(
        self, roots: Iterable[Symbol], takes: Callable[[Definition], bool]
    ) -> list[Definition]:
        """What `roots` need at once, each after what it needs, as far as `takes` allows."""
        seen: set[Definition] = set()
        ordered: list[Definition] = []

        def visit(symbol: Symbol) -> None:
            definition = self._definitions[symbol]
            if definition not in seen and takes(definition):
                seen.add(definition)
                for reference in self._needs(definition):
                    if not reference.site:
                        visit(reference.symbol)
                ordered.append(definition)

        for root in roots:
            visit(root)
        return ordered

    def _used(self) -> list[Definition]:
        used = dict.fromkeys(self.core.definitions)
        waiting = list(used)
        for definition in waiting:
            for reference in self._needs(definition):
                other = self._definitions[reference.symbol]
                if other not in used:
                    used[other] = None
                    waiting.append(other)
        return waiting

    def _place_lasting(self) -> None:
        """Parts of a module that have nothing to do with each other are units of their own."""
        lasting = [
            it
            for it in self._used()
            if it not in self.homes and it.tree and not is_passing(it.symbols[0])
        ]
        groups = {definition: [definition] for definition in lasting}
        for definition in lasting:
            for reference in self._needs(definition):
                other = self._definitions[reference.symbol]
                if other.module == definition.module and other in groups:
                    joined = list(dict.fromkeys(groups[definition] + groups[other]))
                    groups |= dict.fromkeys(joined, joined)
        for definition, group in groups.items():
            if definition not in self.homes:
                self.homes |= dict.fromkeys(group, self._new_unit(group))

    def _place_passing(self) -> None:
        known: dict[tuple[bool, tuple[Symbol, ...]], Unit] = {}
        for definition in self._used():
            if is_passing(definition.symbols[0]):
                self._check_passing(definition)
            for site in [it.site for it in self._needs(definition) if it.site]:
                roots = tuple(sorted(it for it in site.symbols if self._is_loaded_by(site, it)))
                if roots and (site.in_table, roots) not in known:
                    unit = self._new_unit([self._definitions[root] for root in roots])
                    unit.main = roots[0] if site.in_table else None
                    known[site.in_table, roots] = unit
                if roots:
                    self.sites[site] = known[site.in_table, roots]

    def _is_loaded_by(self, site: Site, symbol: Symbol) -> bool:
        if site.in_table and not is_passing(symbol):
            raise link_error(symbol.module, None, f"later({symbol.name}) needs a passing module")
        return is_passing(symbol) and symbol not in self._definitions.constants

    def _check_passing(self, definition: Definition) -> None:
        if definition.is_machine_code:
            reason = "an ESP32 never frees machine code, so it cannot be in a passing module"
            raise link_error(definition.module, definition.tree, reason)
        if self._definitions.rebound.intersection(definition.symbols):
            raise link_error(definition.module, definition.tree, "a passing module keeps no state")

    def _new_unit(self, definitions: list[Definition]) -> Unit:
        self.units.append(Unit(len(self.units), definitions))
        return self.units[-1]
