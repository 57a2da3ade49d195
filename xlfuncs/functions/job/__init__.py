"""A whole job from its field book: sets, control network, traverse, heights and detail points, in that order."""
