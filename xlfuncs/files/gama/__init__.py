"""GNU Gama's XML for local networks, as chapter 2 of its manual describes it."""
