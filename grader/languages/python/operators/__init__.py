"""The ways to patch one statement. `table.py` lists them."""
