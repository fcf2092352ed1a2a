import os

from hypothesis import settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# No test may reach a JACK server that it did not start.
os.environ["JACK_DEFAULT_SERVER"] = f"midicsv-gui-none-{os.getpid()}"
os.environ["JACK_NO_START_SERVER"] = "1"

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

pytest_plugins = ["tests.support.jack"]
