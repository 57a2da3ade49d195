"""Field data as instruments record it and as offices type it."""
