"""The commands midicsv, csvmidi and midicsv-tool. None of them imports Qt."""
