"""The computation forms: how they are described, and the workbooks made from them."""
