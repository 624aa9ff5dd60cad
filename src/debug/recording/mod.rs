//! A record of a whole run: its calls, and where each piece of its output came from.
