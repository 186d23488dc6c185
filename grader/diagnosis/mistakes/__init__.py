"""One file for each mistake. `catalogue.py` lists them."""
