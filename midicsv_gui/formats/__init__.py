"""Reading and writing songs. `files` and `clipboard` are the ways in."""
