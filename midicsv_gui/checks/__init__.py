"""Rules that judge a song, what they find, and the edits that mend it."""
