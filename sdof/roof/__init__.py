"""A hinged vent leaf as a rigid body: our method and the roof paper's."""
