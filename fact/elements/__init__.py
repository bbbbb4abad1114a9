"""One file for each kind of element. `kinds.py` lists them; `element.py` has what they share."""
