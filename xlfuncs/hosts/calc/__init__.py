"""LibreOffice Calc: Basic wrappers, a bridge inside Calc, and a helper process in our own environment."""
