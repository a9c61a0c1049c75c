"""The loader of users' methods. Code is loaded only from here, and a case file can never ask for any."""

import logging
from functools import cache, partial
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

from comparisons.methods.user_method import UserMethod
from comparisons.plugins.decorator import IMPORTED, Declared, Key, Paths, as_list, check_name
from comparisons.plugins.host import Listing, Surroundings
from comparisons.plugins.process import Plugin, describe, fork_for
from comparisons.plugins.sources import InstalledPackage, PluginFile
from comparisons.plugins.user_modules import stamp_of
from workbench.errors import InputError
from workbench.size_limits import DEFAULT_TIME_LIMIT

ENTRY_POINTS = "blastbench.methods"
Plugins = Paths | None
Found = dict[Key, UserMethod]

log = logging.getLogger("blastbench")


class _Kept(NamedTuple):
    """An installed package's methods. They serve later commands too, while nothing changes."""

    methods: Found
    listing: Listing
    surroundings: Surroundings

    @property
    def is_current(self) -> bool:
        is_unedited = all(stamp_of(file) == stamp for file, stamp in self.listing.stamps.items())
        return is_unedited and self.surroundings == Surroundings.here()


def user_methods(
    plugins: Plugins = None, time_limit: float = DEFAULT_TIME_LIMIT
) -> tuple[UserMethod, ...]:
    """Gather the methods of installed packages, this process, and these files, which take precedence.

    No file or package is run in this process. ``time_limit``, in s, ends one that hangs as it is imported.
    """
    installed = _installed()
    found = _of_installed(installed, time_limit)
    slot = len(installed)
    tops = tuple(each.top for each in installed)
    files = (PluginFile.read(Path(each), tops) for each in as_list(plugins))
    homes: dict[Key, str] = {}
    in_files: Found = {}
    for file in {each.path: each for each in files}.values():
        for key, each in _methods(*describe(file, slot, time_limit)).items():
            if key in homes:
                problem = f"{each.name!r} is already a method in {homes[key]}; rename one"
                raise InputError(problem, file.label)
            homes[key], in_files[key] = file.label, each
        slot += 1
    for place, (key, declared) in enumerate(IMPORTED.items(), start=slot):
        found[key] = _of_this_process(key, declared, place)
    return tuple((found | in_files).values())


@cache
def _installed() -> dict[InstalledPackage, _Kept | None]:
    """The installed plug-ins, each with what is known of it so far."""
    points = metadata.entry_points(group=ENTRY_POINTS)
    return dict.fromkeys(InstalledPackage(point.value) for point in points)


def _of_installed(installed: dict[InstalledPackage, _Kept | None], time_limit: float) -> Found:
    """A broken package gets a warning, so that it does not stop every command."""
    found: Found = {}
    places: dict[Key, str] = {}
    for slot, (package, kept) in enumerate(list(installed.items())):
        try:
            if not (kept and kept.is_current):
                plugin, listing = describe(package, slot, time_limit)
                kept = _Kept(_methods(plugin, listing), listing, Surroundings.here())
                if not kept.methods:
                    raise InputError("it has no @blastbench.method")
            # Two entry points may lead to one method, as when one module imports the other.
            for key, each in kept.listing.methods.items():
                if places.get(key, each.place) != each.place:
                    raise InputError(f"{each.name!r} is already a method in {places[key]}")
        except InputError as error:
            log.warning(
                f"the installed methods of {package.label} are left out ({error}); mend or uninstall it"
            )
            del installed[package]
            continue
        installed[package], found = kept, found | (kept.methods | found)
        places |= {key: each.place for key, each in kept.listing.methods.items()}
    return found


def _methods(plugin: Plugin, listing: Listing) -> Found:
    for each in listing.methods.values():
        check_name(each.kind, each.name, f"{plugin.source.label}: cannot be loaded", each.place)
    return {
        key: UserMethod(*each[:5], listing.libraries, partial(plugin.answer, key), each.constants)
        for key, each in listing.methods.items()
    }


def _of_this_process(key: Key, declared: Declared, slot: int) -> UserMethod:
    from comparisons.plugins.sending import pack

    packed = pack(key, declared)
    plugin = Plugin(packed.source, slot, packed.hashes)
    if not packed.source.pickles[0]:
        fork_for(plugin)
    described = (declared.kind, declared.name, declared.summary, declared.by_default)
    answer = partial(plugin.answer, key)
    return UserMethod(*described, packed.digest, packed.state, answer, declared.constants)
