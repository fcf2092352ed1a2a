"""Read, check, change and write MIDI files as midicsv records."""
