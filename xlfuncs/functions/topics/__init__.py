"""The declarations, a module to a topic. Each module's first line titles its part of the reference."""
