"""The programs in which sheet functions run: thin adapters over the declarations."""
