"""Read, check, change and write MIDI files as midicsv records.

What this module exports is the public API; the packages inside it may change in any release.
"""

# The commands start through this module, so it imports nothing, not even `typing`, until asked.
TYPE_CHECKING = False

if TYPE_CHECKING:
    from midicsv_gui.api import *  # noqa: F403
    from midicsv_gui.version import __version__ as __version__
else:

    def __getattr__(name):
        from importlib import import_module

        if name == "__version__":
            return import_module("midicsv_gui.version").__version__
        if name == "__all__" or not name.startswith("_"):
            api = import_module("midicsv_gui.api")
            if name == "__all__" or name in api.__all__:
                return getattr(api, name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__():
        return [*__getattr__("__all__"), "__version__"]
